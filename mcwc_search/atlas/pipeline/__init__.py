"""The four steps of `search_code`, in the order in which `api/code_search.py` takes them.

    construct.py   the code to start from
    bound.py       the upper bound, at which the search may stop
    search.py      the search for a larger code
    check.py       the check of the result, which makes the certificate

Each step reads and changes one `SearchState`. The search uses `timed_constructions.py`, and has
`kernels.py` say what to compile. `longer.py` gives advice when the wanted size is impossible.
"""
