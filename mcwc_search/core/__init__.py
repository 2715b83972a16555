"""Parameters, codes, squares and their checkers. Imports nothing else of ours."""
