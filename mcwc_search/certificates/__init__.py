"""Certificates: a checked code together with its upper bound, and the JSON that holds them.

Start with `certificate.py`, whose function `checked` is the only way to make a certificate.
`verification.py` reads one from JSON and recomputes all that it claims, and `upper_bounds.py` does
both for the part about the bound. docs/certificate-format.md and `certificate.schema.json` describe
the format. A certificate of any released version must open in every later release.
"""
