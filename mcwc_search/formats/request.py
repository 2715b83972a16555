"""What the user said about a code file, and what the reader says back."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.statements import Statements

Format = Literal[
    "blocks",
    "bits",
    "symbols",
    "csv",
    "npy",
    "gap",
    "sage",
    "latex",
    "matrix",
    "rounds",
    "hex",
    "orbits",
    "cnf",
    "drat",
]
Notation = Literal["bits", "supports", "hex", "integers", "symbols", "digits"]
AS_SPEC = "--as SPEC"
COLUMNS = "--columns LIST"
COLUMNS_OR_SPEC = f"{COLUMNS} or {AS_SPEC}"


class Doubt(NamedTuple):
    """A second way to read the file. It is `slight` if that way is possible but not likely.

    If nothing is `assumed`, the file cannot be read until the flag settles it.
    """

    cause: str
    assumed: str
    flag: str
    slight: bool = False

    def refusal(self) -> InputError:
        return InputError(f"{self.cause}: settle it with {self.flag}")


class PassedOver(NamedTuple):
    """Text that the reader did not take as a word. `line` is 0 for a field of a record."""

    line: int
    role: str
    text: str
    field: str = ""
    could_be_word: bool = False

    @property
    def place(self) -> str:
        return f"the field {self.field}" if self.field else f"line {self.line}"


@dataclass(frozen=True)
class Table:
    """A file's own cells. `rows()` gives a row for each word, and columns count from 0.

    The headings `may_be_title` if they read like one, as "Constant weight code" does. A table with
    a `delimiter` is a CSV or the like. Its header is on line `header_line`, if it has one.
    """

    rows: Callable[[], Iterable[Sequence[str]]]
    headings: Sequence[str] = ()
    word_columns: Sequence[int] = ()
    may_be_title: bool = False
    delimiter: str | None = None
    header_line: int = 0
    columns_are_certain: bool = False
    name_column: int | None = None
    """Given only where the format itself says which column holds the names."""
    book_fields: Mapping[str, object] = field(default_factory=dict)

    def column_name(self, place: int) -> str:
        heading = self.headings[place] if place < len(self.headings) else ""
        return f"column {place + 1}" + (f" ({heading[:30]!r})" if heading else "")


@dataclass
class Request:
    """The flags for one file. Reading it fills in the fields from `notes` on.

    If `exact`, the positions themselves matter, so a doubt is refused unless it is slight.
    """

    claim: Parameters | None = None
    base: int | None = None
    notation: Notation | None = None
    skip_lines: int = 0
    exact: bool = False
    columns: str | None = None
    repair: bool = False
    """Whether to drop the rows that are no words. `word_names` then says where the others stand."""
    notes: list[str] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)
    stated: Statements = field(default_factory=Statements)
    left_out: list[str] = field(default_factory=list)
    """What the verdict must mention: all that was passed over, and yet could be a word."""
    read_as: str | None = None
    table: Table | None = None
    word_lines: Sequence[int] = ()
    word_names: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.base not in (None, 0, 1):
            raise InputError("the base must be 0 or 1")
        if self.notation not in (None, *get_args(Notation)):
            raise InputError(f"the notation must be one of {', '.join(get_args(Notation))}")

    def afresh(self, claim: Parameters | None) -> "Request":
        """The same flags for another claim, with nothing filled in."""
        flags = (self.base, self.notation, self.skip_lines, self.exact, self.columns, self.repair)
        return Request(claim, *flags)

    def adopt(self, other: "Request") -> None:
        """Take over all that another reading of the same file has filled in."""
        vars(self).update(vars(other))

    def flags_for_code_files(self) -> list[str]:
        """Those that were given, of the flags that say how words are written."""
        given = {
            "--base": self.base is not None,
            "--notation": self.notation,
            "--columns": self.columns,
            "--skip-lines": self.skip_lines,
        }
        return [flag for flag, is_given in given.items() if is_given]

    def doubt(self, doubt: Doubt) -> None:
        if self.claim and doubt.flag.endswith(AS_SPEC):
            return
        if not doubt.assumed or (self.exact and not doubt.slight):
            raise doubt.refusal()
        self.notes.append(f"{doubt.cause}, so {doubt.assumed}; {doubt.flag} settles it")
