"""The names of a codebook's words: which to add, and what a name may be."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from mcwc_search.core import files
from mcwc_search.core.errors import InputError


def new_names(given: Sequence[str], names: Sequence[str]) -> list[str]:
    """Those of `names` to add to a book that has the `given` names.

    A list that has all the book's own names, but for its blanks, is the whole panel, and only its
    other names are added. Otherwise a name that the book has already is an error.

    >>> new_names(["Actb", "Blank-1"], ["Sox2", "Actb"])
    ['Sox2']
    """
    added = list(names)
    for name in added:
        if not _is_name(name):
            raise InputError(f"the name {name!r:.60} is not one line of text, free of end spaces")
    # The names of a book in use may repeat, as those of its controls often do.
    held = dict.fromkeys(name for name in given if name)
    genes = {name for name in held if not is_blank(name)}
    is_whole_panel = genes <= set(added)
    if is_whole_panel:
        added = [name for name in added if name not in held]
    _require_distinct([*held, *added])
    return added


def is_blank(name: str) -> bool:
    """Whether the name is that of a control, by the rule that MERlin has."""
    return "blank" in name.lower()


def _is_name(name: object) -> bool:
    """Whether the name would be read back from a book unchanged."""
    if not isinstance(name, str) or not name or name != name.strip():
        return False
    # Python calls the invisible joiners unprintable, though Persian needs them inside a word.
    return files.JOINER.sub("", name).isprintable()


def _require_distinct(names: Sequence[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"the name {name!r:.60} stands {times} times: each word needs its own")


def numbered(stem: str, first: int, taken: Sequence[str]) -> Iterator[str]:
    """Names like `Blank-1` from the number `first` on, but for those that are taken.

    >>> next(numbered("Blank", 1, ["blank-1", "Actb"]))
    'Blank-2'
    """
    held = {name.lower() for name in taken}
    names = (f"{stem}-{number}" for number in count(first))
    return (name for name in names if name.lower() not in held)
