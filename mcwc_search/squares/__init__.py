"""The paper: its squares, the models and searches that find them, their assembly, its theorem."""
