"""The flags that say how to read a file of words.

They are kept apart from `options.py`, so that a command that reads no file loads none of `formats`.
"""

from typing import Annotated

from typer import Option

from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.formats.request import Notation

_CLAIM = "The parameters that the code in the file must have."
_BASE = "The number that the file gives to the first position."
_COLUMNS = 'The columns that hold the words, by heading or by number from 1: "codeword" or "3-18".'

Claim = Annotated[str | None, Option("--as", metavar="SPEC", help=_CLAIM)]
Base = Annotated[int | None, Option(min=0, max=1, metavar="0|1", help=_BASE)]
NotationFlag = Annotated[Notation | None, Option("--notation", help="How the words are written.")]
ColumnsFlag = Annotated[str | None, Option(metavar="LIST", help=_COLUMNS)]
SkipLines = Annotated[int, Option(min=0, metavar="N", help="Skip the first N lines of the file.")]


def claimed_parameters(spec: str | None) -> Parameters | None:
    """Read the SPEC of --as, if there is one."""
    return None if spec is None else as_spec(spec)
