"""Codes for any parameters. The paper's own case, T(2,n1;2,n2;6), is in `squares` instead.

- `constructions` builds codes from their definitions, and chooses the largest.
- `derivations` makes one code from another, for example by shortening it.
- `search` looks for codes that are larger still.

The constructions and the search both use the derivations, and neither uses the other. The `atlas`
folder puts all three together.
"""
