"""The names of a codebook's words: which to add, and what a name may be."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from mcwc_search.core import files
from mcwc_search.core.errors import InputError


def new_names(given: Sequence[str], names: Sequence[str]) -> list[str]:
    """The names to add to a book. A list that has all the book's own names is the whole list."""
    names = list(names)
    for name in names:
        if not _is_name(name):
            raise InputError(f"the name {name!r:.60} is not one line of text, free of end spaces")
    held = set(given)
    if {name for name in held if name and "blank" not in name.lower()} <= set(names):
        names = [name for name in names if name not in held]
    # The names of a book in use may repeat, as those of its controls often do.
    _require_distinct([*filter(None, dict.fromkeys(given)), *names])
    return names


def _is_name(name: object) -> bool:
    """Whether it would be read back unchanged."""
    if not isinstance(name, str) or not name or name != name.strip():
        return False
    return files.JOINER.sub("", name).isprintable()


def _require_distinct(names: Sequence[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"the name {name!r:.60} stands {times} times: each word needs its own")


def numbered(stem: str, first: int, taken: Sequence[str]) -> Iterator[str]:
    """
    >>> next(numbered("Blank", 1, ["blank-1", "Actb"]))
    'Blank-2'
    """
    held = {name.lower() for name in taken}
    return (name for n in count(first) if (name := f"{stem}-{n}").lower() not in held)
