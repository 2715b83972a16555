"""What the user said about a code file, and what the reader says back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters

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


@dataclass(frozen=True)
class Table:
    """A file's own cells. `rows()` gives a row for each word, and columns count from 0.

    The headings `may_be_title` if they read like one, as "Constant weight code" does.
    """

    rows: Callable[[], Iterable[Sequence[str]]]
    headings: Sequence[str] = ()
    word_columns: Sequence[int] = ()
    may_be_title: bool = False


@dataclass
class Request:
    """The flags for one file. Reading it fills in `notes`, `read_as` and `table`.

    If `exact`, the positions themselves matter, so a doubt is refused unless it is slight.
    """

    claim: Parameters | None = None
    base: int | None = None
    notation: Notation | None = None
    skip_lines: int = 0
    exact: bool = False
    columns: str | None = None
    notes: list[str] = field(default_factory=list)
    read_as: str | None = None
    table: Table | None = None
    repair: bool = False
    """Whether to drop the rows that are no words. `word_names` then says where the others stand."""
    word_names: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.base not in (None, 0, 1):
            raise InputError("the base must be 0 or 1")
        if self.notation not in (None, *get_args(Notation)):
            raise InputError(f"the notation must be one of {', '.join(get_args(Notation))}")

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
