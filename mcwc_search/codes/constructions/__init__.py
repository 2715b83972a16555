"""Constructions of codes for any parameters, and the planner that chooses among them.

A *family* is one construction, in one file. Asked about some parameters, it makes *offers*: an
offer gives the name and size of a code, with a function that builds it. The *planner* compares the
sizes, and only the code that wins is built.

Start reading at `family.py` and `offer.py`, then `trivial.py`, the simplest family, and then
`planner.py`. `catalogue.py` lists the families.

Throughout this folder, a *part* is a pair (w, n) of a weight and a length, and u is half the
distance. The parts are *reduced*: they are sorted, and each has 0 < w <= n/2. A *cell* is reduced
parts together with u. "The paper" is Wang, Wei, Shangguan and Ge, "New bounds and constructions for
multiply constant-weight codes".

To add a construction, write one file in this folder that defines `FAMILY`. This is a complete one,
to be saved as `orbit_29.py`:

```python
'''M(3,29,10,2) >= 203, by the images of one word under the maps x -> h*x + t of Z_29.'''

from collections.abc import Iterator

from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Parts

BASE_WORD = [(0, 14), (18, 25), (21, 22)]
FOURTH_POWERS = [1, 7, 16, 20, 23, 24, 25]


def offers(parts: Parts, u: int) -> Iterator[Offer]:
    if parts == ((2, 29), (2, 29), (2, 29)) and u == 5:
        yield Offer("one orbit of 203 affine maps", 203, build)


def build() -> Code:
    words = [
        [29 * part + (h * x + t) % 29 for part, pair in enumerate(BASE_WORD) for x in pair]
        for h in FOURTH_POWERS
        for t in range(29)
    ]
    return Code.from_supports("M(3,29,10,2)", words)


FAMILY = Family(key="orbit_29", label="affine orbit", offers=offers)
```

Then add the line `"orbit_29",` to `FAMILY_FILES` in `catalogue.py`. That is all: `bounds` now lists
the family, and `explain`, `search` and `improve` use its code wherever it is the largest, also as a
source of codes for parameters nearby. The words are checked before they go into a certificate.

If `offers` has to count words before it knows a size, give the family `cost=Cost.COUNTING`.
"""
