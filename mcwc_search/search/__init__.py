"""The searches for squares and for codes, and their models as files. They look nothing up."""
