"""What the heading of a column says about it, and how a user names columns by their headings."""

import re
from collections.abc import Sequence

from mcwc_search.core.errors import InputError

# The next four patterns are for headings in lower case. A prefix may stand first, as in gene_id.
_PREFIX = r"(?:.*[ _.])?"
INDEX = re.compile(rf"|#|unnamed.*|level_\d|{_PREFIX}(?:index|idx|id|no\.?|nr\.?|num|number)")
"""Heads the numbers of the rows. pandas leaves this heading blank, or writes "Unnamed: 0"."""
REMARK = re.compile(rf"{_PREFIX}(?:name|label|gene|target|remark|comment|note|weight)s?")
"""Heads something that is said about each word."""
WORDS = re.compile(
    rf"{_PREFIX}(?:(?:bar)?code|(?:code)?word|block|bit|support|position|symbol|seq|sequence"
    r"|hex|mask)s?"
)
"""Heads a column that has a whole word in each cell."""
PART = re.compile(
    r"(?:part|point|pos|row|col|parity|first|second|third|last|inf).*|[a-z]\d*"
    r"|(?:four|fif|six|seven|eigh|nin|ten)th"
)
"""Heads one position or one bit of each word, as `p1`, `x` and `row` do."""

BIT_HEADING = re.compile(r"(?:new_)?bit\d+|r(?P<round>\d+)c(?P<channel>\d+)", re.ASCII)
"""Heads a position in our own codebooks: `bit5`, or `r1c2` for round 1 and channel 2."""

Q_ARY_HEADING = "q-ary word"
"""Heads the words in our own books of symbols, which could otherwise pass for positions."""

_THING_NAMED = "(?:gene|sample|target|probe|transcript|protein|label)"
_NAME_HEADING = re.compile(
    rf"{_THING_NAMED}s?|(?:{_THING_NAMED}[ _.-]?)?(?:name|symbol|id)s?", re.IGNORECASE
)
_MARK_BEFORE_LETTER = re.compile(r"^(?:#|%|//)\s*(?=[^\W\d])")


def bare_heading(cell: str) -> str:
    """The heading without the comment mark that some programs put before their header.

    >>> bare_heading("#SampleID"), bare_heading(" # ")
    ('SampleID', '#')
    """
    return _MARK_BEFORE_LETTER.sub("", cell.strip())


def is_known_heading(cell: str) -> bool:
    """Whether the cell could head an index, a remark or the words. An empty one heads an index.

    This is the loose test, for a line that may be the header. The title "Good code" passes it too.
    """
    return any(kind.fullmatch(cell.lower()) for kind in (INDEX, REMARK, WORDS))


def is_plainly_a_heading(cell: str) -> bool:
    """The strict test: whether this is one of the few headings that no title or program has."""
    heading = bare_heading(cell).lower()
    heads_words = heading in ("barcode", "codeword", "sequence") or is_bit_heading(heading)
    return heads_words or is_name_heading(heading)


def is_name_heading(cell: str) -> bool:
    """Whether the cell is like `name`, `gene`, `id` or `Sample_ID`."""
    return bool(_NAME_HEADING.fullmatch(bare_heading(cell)))


def is_bit_heading(heading: str) -> bool:
    return bool(BIT_HEADING.fullmatch(heading))


def series_pattern(heading: str) -> str:
    """What all the headings of a series have in common.

    >>> series_pattern("RS1") == series_pattern("RS12") != series_pattern("note")
    True
    """
    return re.sub(r"\d+", "0", heading)


def name_column(headings: Sequence[str], first_row: Sequence[str] = ()) -> int | None:
    """The column of a book's names: headed `name`, or else like `gene`, or else with letters."""
    bare_headings = [bare_heading(heading).lower() for heading in headings]
    if "name" in bare_headings:
        return bare_headings.index("name")
    for place, heading in enumerate(bare_headings):
        if is_name_heading(heading) and heading != "id":
            return place
    for place, cell in enumerate(first_row):
        if any(map(str.isalpha, cell)):
            return place
    return None


def column_title(place: int, heading: str | None) -> str:
    """How a message speaks of a column. `place` counts from 0.

    >>> column_title(2, "note"), column_title(0, None)
    ("column 3 ('note')", 'column 1')
    """
    return f"column {place + 1} ({heading[:30]!r})" if heading else f"column {place + 1}"


def stand_in_heading(place: int) -> str:
    """The heading that a book gives to a user's column that had none."""
    return f"column{place + 1}"


def distinct_headings(headings: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
    """The headings, with a number after any that is taken or comes a second time.

    >>> distinct_headings(["id", "name", "id"], taken=["name"])
    ['id', 'name_2', 'id_2']
    """
    used, distinct = set(taken), []
    for heading in headings:
        free, number = heading, 2
        while free in used:
            free = f"{heading}_{number}"
            number += 1
        used.add(free)
        distinct.append(free)
    return distinct


def listed_places(
    listed: str, headings: Sequence[str], width: int, flag: str = "--columns"
) -> list[int]:
    """The places, from 0, of the columns that a user lists by heading or by number from 1.

    >>> listed_places("b-c,1", ["a", "b", "c"], 3)
    [1, 2, 0]
    """
    # Where two keys clash, a number wins over a heading, and a heading in its own letter case
    # wins over one in another.
    place_of = {heading.casefold(): place for place, heading in enumerate(headings)}
    place_of |= {heading: place for place, heading in enumerate(headings)}
    place_of |= {str(place + 1): place for place in range(width)}

    def find(written: str) -> int | None:
        name = bare_heading(written)
        if headings.count(name) > 1 and not name.isdigit():
            raise InputError(f"two columns are headed {name[:40]!r}: give {flag} their numbers")
        return place_of.get(name, place_of.get(name.casefold())) if name else None

    def span(item: str) -> range:
        for first_name, last_name in _ways_to_read_as_range(item):
            first, last = find(first_name), find(last_name)
            if first is not None and last is not None and first <= last:
                return range(first, last + 1)
        or_headings = f", or headings: {', '.join(headings)[:80]}" if headings else ""
        raise InputError(
            f"there is no column {item.strip()[:40]!r}: give {flag} numbers or ranges "
            f"within 1-{width}{or_headings}"
        )

    places = [place for item in listed.split(",") for place in span(item)]
    if len(set(places)) < len(places):
        raise InputError(f"{flag} lists a column twice: list each once")
    return places


def _ways_to_read_as_range(item: str) -> list[tuple[str, str]]:
    """The first and the last column. A heading may itself hold a dash, so each dash is tried.

    >>> _ways_to_read_as_range("a-b")
    [('a-b', 'a-b'), ('a', 'b')]
    """
    dashes = [place for place, character in enumerate(item) if character == "-"]
    return [(item, item), *((item[:dash], item[dash + 1 :]) for dash in dashes)]
