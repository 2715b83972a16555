"""What the heading of a column says about it."""

import re
from collections.abc import Sequence

from mcwc_search.core.errors import InputError

INDEX = re.compile(r"|#|unnamed.*|level_\d|(?:.*[ _.])?(?:index|idx|id|no\.?|nr\.?|num|number)")
REMARK = re.compile(r"(?:.*[ _.])?(?:name|label|gene|target|remark|comment|note|weight)s?")
WORDS = re.compile(
    r"(?:.*[ _.])?(?:(?:bar)?code|(?:code)?word|block|bit|support|position|symbol|seq|sequence"
    r"|hex|mask)s?"
)
PART = re.compile(
    r"(?:part|point|pos|row|col|parity|first|second|third|last|inf).*|[a-z]\d*"
    r"|(?:four|fif|six|seven|eigh|nin|ten)th"
)
# The headings that our own codebooks give a position: bit5, or r1c2 for round 1 and channel 2.
BIT_HEADING = re.compile(r"(?:new_)?bit\d+|r(\d+)c(\d+)", re.ASCII)
_NAMED = "(?:gene|sample|target|probe|transcript|protein|label)"
NAME_HEADING = re.compile(rf"{_NAMED}s?|(?:{_NAMED}[ _.-]?)?(?:name|symbol|id)s?", re.IGNORECASE)
_LEADING_MARK = re.compile(r"^(?:#|%|//)\s*(?=[^\W\d])")


def bare_heading(cell: str) -> str:
    """The heading without the comment mark that some programs put before their header.

    >>> bare_heading("#SampleID"), bare_heading(" # ")
    ('SampleID', '#')
    """
    return _LEADING_MARK.sub("", cell.strip())


def is_known_heading(cell: str) -> bool:
    """Whether the cell names an index, a remark or the words. An empty one names an index."""
    return any(kind.fullmatch(cell.lower()) for kind in (INDEX, REMARK, WORDS))


def is_name_heading(cell: str) -> bool:
    return bool(NAME_HEADING.fullmatch(bare_heading(cell)))


def is_plainly_a_heading(cell: str) -> bool:
    """Whether the cell is one of the few headings that no title or program would start with."""
    heading = bare_heading(cell).lower()
    is_words = heading in ("barcode", "codeword", "sequence") or BIT_HEADING.fullmatch(heading)
    return bool(is_words) or is_name_heading(heading)


def name_column(headings: Sequence[str], first_row: Sequence[str]) -> int | None:
    """The column headed `name`, or else likewise, or else the first that holds letters."""
    bare = [bare_heading(heading).lower() for heading in headings]
    likeliest = [
        *(i for i, heading in enumerate(bare) if heading == "name"),
        *(i for i, heading in enumerate(bare) if is_name_heading(heading) and heading != "id"),
        *(i for i, cell in enumerate(first_row) if any(map(str.isalpha, cell))),
    ]
    return likeliest[0] if likeliest else None


def distinct_headings(headings: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
    """The headings, with a number after any that is taken or comes a second time.

    >>> distinct_headings(["id", "name", "id"], taken=["name"])
    ['id', 'name_2', 'id_2']
    """
    used, distinct = set(taken), []
    for heading in headings:
        free, number = heading, 2
        while free in used:
            free, number = f"{heading}_{number}", number + 1
        used.add(free)
        distinct.append(free)
    return distinct


def listed_places(
    listed: str, headings: Sequence[str], width: int, flag: str = "--columns"
) -> list[int]:
    """The places, from 0, of columns that are listed by heading or by number from 1.

    >>> listed_places("b-c,1", ["a", "b", "c"], 3)
    [1, 2, 0]
    """
    known = {heading.casefold(): place for place, heading in enumerate(headings)}
    known |= {heading: place for place, heading in enumerate(headings)}
    known |= {str(place + 1): place for place in range(width)}

    def find(name: str) -> int | None:
        if headings.count(name := bare_heading(name)) > 1 and not name.isdigit():
            raise InputError(f"two columns are headed {name[:40]!r}: give {flag} their numbers")
        return known.get(name, known.get(name.casefold())) if name else None

    places: list[int] = []
    for item in listed.split(","):
        # A heading may itself hold a dash.
        ends = [(item, item), *((item[:i], item[i + 1 :]) for i, c in enumerate(item) if c == "-")]
        for first, last in ((find(first), find(last)) for first, last in ends):
            if first is not None and last is not None and first <= last:
                places += range(first, last + 1)
                break
        else:
            named = f", or headings: {', '.join(headings)[:80]}" if headings else ""
            raise InputError(
                f"there is no column {item.strip()[:40]!r}: give {flag} numbers or ranges "
                f"within 1-{width}{named}"
            )
    if len(set(places)) < len(places):
        raise InputError(f"{flag} lists a column twice: list each once")
    return places


def stand_in_heading(place: int) -> str:
    """The heading that a book gives to a user's column that had none."""
    return f"column{place + 1}"
