"""Parameters, codes, squares, errors, files and every limit. Imports nothing else of ours."""
