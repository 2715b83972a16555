"""The four steps of `search_code`, a file each: construct, bound, search and check."""
