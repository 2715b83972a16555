"""What the user said about a code file, and what the reader says back.

One `Request` goes with a file through parsing and interpreting. It brings the user's flags, and it
collects the notes, and all that was passed over on the way.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from mcwc_search.core.alphabets import Alphabet
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.formats.spelling import Spelling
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
    "base-words",
    "matrix",
    "merlin",
    "rounds",
    "c",
    "hex",
    "orbits",
    "cnf",
    "drat",
]
"""What `export` can write."""
BOOK_FORMATS = ("matrix", "merlin", "rounds")
"""In these, `export` gives each word a name, as a codebook does."""
Notation = Literal["bits", "supports", "hex", "integers", "symbols", "digits"]
"""What a row of a code file can mean. See `interpreting/notations.py`."""
Role = Literal[
    "a comment",
    "a title",
    "the header",
    "a header",
    "asked",
    "part of a quoted cell",
    "no part of the code",
]
"""Why some text is not taken as a word. Each ends the sentence "line 3 is left out as ..."."""

# The flags that messages advise.
AS_SPEC = "--as SPEC"
COLUMNS = "--columns LIST"
COLUMNS_OR_SPEC = f"{COLUMNS} or {AS_SPEC}"

_LISTED_CASES = 12


class Doubt(NamedTuple):
    """A second way to read the file. `Request.doubt` turns it into a note or into an error."""

    cause: str
    flag: str
    """What the user can give to settle it."""
    assumed: str = ""
    """The way that is taken meanwhile. If there is none, the file cannot be read without a flag."""
    slight: bool = False
    """Whether the second way is possible but not likely."""

    def refusal(self) -> InputError:
        return InputError(f"{self.cause}: settle it with {self.flag}")


class SeveralCasesError(InputError):
    """The file has several tables of base words. `cases` holds what `--case` calls each."""

    def __init__(self, cases: Sequence[str]) -> None:
        super().__init__(
            f"the file holds {len(cases)} tables ({listed_cases(cases)}): "
            "settle it with --case CASE"
        )
        self.cases = cases


def listed_cases(cases: Sequence[str]) -> str:
    """Name the first few tables of a file, for a message."""
    shown = ", ".join(case[:40] for case in cases[:_LISTED_CASES])
    return shown if len(cases) <= _LISTED_CASES else f"{shown}, ..."


class PassedOver(NamedTuple):
    """Text that the reader did not take as a word: a line, or a `field` of a record."""

    line: int
    """This is 0 for a field."""
    role: Role
    text: str
    field: str = ""
    could_be_word: bool = False
    """Set where the parser already knows it. Other text is judged in `interpreting/left_out.py`."""

    @classmethod
    def of_field(cls, key: str, text: str, could_be_word: bool = False) -> "PassedOver":
        return cls(0, "no part of the code", text, key[:30], could_be_word)

    @property
    def place(self) -> str:
        return f"the field {self.field}" if self.field else f"line {self.line}"


@dataclass(frozen=True)
class Table:
    """A file's own cells, with names and remarks. Its columns count from 0."""

    rows: Callable[[], Iterable[Sequence[str]]]
    """Gives a row for each word. A large table is split afresh each time, to save memory."""
    headings: Sequence[str] = ()
    word_columns: Sequence[int] = ()
    """The columns that hold the words, once they are chosen."""
    columns_are_certain: bool = False
    """Whether the parser has chosen them, so that nothing is left to guess."""
    may_be_title: bool = False
    """Whether the headings also read like a title, as "Constant weight code" does."""
    delimiter: str | None = None
    """Given only for a CSV or the like, whose lines a grown book can repeat."""
    header_line: int = 0
    """This is 0 if there is no header."""
    name_column: int | None = None
    """Given only where the format itself says which column holds the names."""
    book_fields: Mapping[str, object] = field(default_factory=dict)
    """In starfish's JSON, the fields that stand beside the mappings."""

    def first_row(self) -> Sequence[str]:
        return next(iter(self.rows()))

    def heading(self, place: int) -> str:
        """The column's heading, which is empty if it has none."""
        return self.headings[place] if place < len(self.headings) else ""


@dataclass
class Request:
    """The flags for one file. Reading the file fills in the fields from `notes` on."""

    claim: Parameters | None = None
    """The parameters that `--as` gives."""
    base: int | None = None
    notation: Notation | None = None
    skip_lines: int = 0
    exact: bool = False
    """Whether the positions themselves matter, so that a doubt is refused unless it is slight."""
    columns: str | None = None
    repair: bool = False
    """Whether to drop the rows that are no words, and not to call the file invalid for them."""
    group: str | None = None
    """The text of a group, under which the words of the file are to be developed."""
    case: str | None = None
    """Which table to read, in a file with several tables of base words."""
    alphabet: Alphabet | None = None
    """The symbols in their order, for a file that turns out to be written in symbols."""

    notes: list[str] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)
    stated: Statements = field(default_factory=Statements)
    """The parameters that the file itself states."""
    left_out: list[str] = field(default_factory=list)
    """What the verdict must mention: all that was passed over, and yet could be a word."""
    read_as: str | None = None
    """The reading that was taken, such as "bits in a table"."""
    spelling: Spelling | None = None
    """The symbols, if the words were read as symbols."""
    parts_are_inferred: bool = False
    """Whether only the words themselves show where the parts end."""
    table: Table | None = None
    word_lines: Sequence[int] = ()
    """The line of each word, where that is known."""
    word_names: list[str] = field(default_factory=list)
    """In a repair, how a message speaks of each word that is left."""
    generators: Sequence[Permutation] = ()
    """Generators of the group that the file states, or under which its words were developed."""

    def __post_init__(self) -> None:
        if self.base not in (None, 0, 1):
            raise InputError("the base must be 0 or 1")
        if self.notation not in (None, *get_args(Notation)):
            raise InputError(f"the notation must be one of {', '.join(get_args(Notation))}")

    def afresh(self, claim: Parameters | None) -> "Request":
        """The same flags with another claim, and with nothing filled in."""
        return Request(
            claim,
            self.base,
            self.notation,
            self.skip_lines,
            self.exact,
            self.columns,
            self.repair,
            self.group,
            self.case,
            self.alphabet,
        )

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
            "--group": self.group,
            "--case": self.case,
        }
        return [flag for flag, is_given in given.items() if is_given]

    def doubt(self, doubt: Doubt) -> None:
        """Note the doubt, or raise `InputError` if the reading cannot go on with it."""
        is_settled = self.claim and doubt.flag.endswith(AS_SPEC)
        if is_settled:
            return
        if not doubt.assumed or (self.exact and not doubt.slight):
            raise doubt.refusal()
        self.notes.append(f"{doubt.cause}, so {doubt.assumed}; {doubt.flag} settles it")
