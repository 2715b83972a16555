"""Long words whose weights are near a half, as the challenges of a Loop PUF are.

The method is that of `../cosets.py`, which defines the terms: add one fixed word, the translate, to
a good binary code, and keep the words that have the right weights. Here the binary codes are those
of `designs/long_codes.py`, of lengths 64 to 1,024, and the translate is a quadratic form.

That choice matters greatly. These codes contain all linear functions, and their smaller members
consist of quadratic ones. Let each part be a flat. A quadratic form that is not bent on a flat is
balanced there for at least half of all linear terms, and a bent one for none. So the Kerdock code
of length 64 has only 124 words that are balanced on both halves, but a translate of it has 1,504.

`fitting.py` fits a code to the parts, `listing.py` counts and lists the words of a translate, and
`search.py` chooses among the fittings and the translates.
"""
