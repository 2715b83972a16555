"""The JSON certificate, and the code files that other people write and read."""
