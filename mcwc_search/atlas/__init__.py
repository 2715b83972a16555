"""The best code and upper bound that we have for each cell: its files, and looking them up."""
