"""The names that papers give to positions, which they call *points*: 7, 2_0, a_1 and infinity."""

import re
from typing import NamedTuple

INFINITY = "\u221e"
NO_SUBSCRIPT = -1

POINT = rf"(?:-?\d{{1,9}}(?:_\d{{1,9}})?|[A-Za-z{INFINITY}](?:_?\d{{1,9}})?)(?!\w)"
"""A pattern for one point in plain text. After a letter, the underscore may be left out."""

_NAME_AND_SUBSCRIPT = re.compile(r"(-?\d+|.)_?(\d*)")


class PrintedPoint(NamedTuple):
    """A number or a letter, with a subscript or without one. A cyclic group moves only numbers.

    >>> [str(PrintedPoint.parse(text)) for text in ("7", "2_0", "a1")]
    ['7', '2_0', 'a_1']
    """

    name: int | str
    subscript: int = NO_SUBSCRIPT

    @classmethod
    def parse(cls, text: str) -> "PrintedPoint":
        """Read a text that `POINT` matches."""
        [(name, subscript)] = _NAME_AND_SUBSCRIPT.findall(text)
        is_number = name[-1].isdigit()
        return cls(int(name) if is_number else name, int(subscript) if subscript else NO_SUBSCRIPT)

    @property
    def is_plain_number(self) -> bool:
        return isinstance(self.name, int) and self.subscript == NO_SUBSCRIPT

    def sort_key(self) -> tuple[str, int, int]:
        """The numbers come first, by their subscripts, and then the letters."""
        if isinstance(self.name, int):
            return "", self.subscript, self.name
        return self.name, self.subscript, 0

    def __str__(self) -> str:
        return f"{self.name}_{self.subscript}" if self.subscript != NO_SUBSCRIPT else str(self.name)


ORDER_OF_POINTS = "The positions of the code, from 0 on, are the points"
"""The start of the comment by which our own tables keep the numbering of their positions."""
