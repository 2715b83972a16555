"""Origins and helpers for the tests that write an atlas of a few lines."""

from mcwc_search import Parameters
from mcwc_search.atlas.reader import Atlas
from mcwc_search.core.parts import Cell

FANO = {"name": "Fano", "generators": ["(0,1,2,3,4,5,6)"], "base_words": "b"}
LONGER = {"derivation": [{"rule": "lengthen", "at": [0, 0]}]}


def cell(spec):
    return Cell.of(Parameters.parse(spec))


def size(atlas, spec):
    return len(atlas.code(cell(spec)) or atlas.offer(cell(spec)).build())


def written(folder, *lines):
    folder.mkdir(exist_ok=True)
    text = "\n".join(["# mcwc-search atlas, format 1", *map(str, lines), ""])
    (folder / "codes.txt").write_text(text)
    return Atlas([folder])
