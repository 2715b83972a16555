"""How words may lie in the rows that a parser gave: one a row, side by side, or down a table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from mcwc_search.formats.headings import is_known_heading, is_name_heading, listed_places
from mcwc_search.formats.interpreting import word_columns
from mcwc_search.formats.interpreting.columns import Column, columns_of
from mcwc_search.formats.request import AS_SPEC, COLUMNS, Doubt, Request, Table
from mcwc_search.formats.rows import Rows, cells, commonest, tidy

_TICKS = {"1", "x", "X", "\u2713"}
_GAPS = (r"\|", ";", ",", "\t", " ", *(rf"[\s,;]{{{width},}}" for width in range(2, 7)))
_GAP_LINES = 10


def layouts(rows: Rows, request: Request) -> Iterator[Rows]:
    """The likeliest layout, and then the others, for --as or --notation to pick from."""
    if rows and request.columns:
        choices = iter([_listed_columns(rows, request.columns)])
    elif rows.table and rows.table.columns_are_certain:
        yield rows
        return
    else:
        choices = _chosen_columns(rows, request) if rows and rows.table else iter([rows])
    likeliest = next(choices)
    parted = None if request.columns else _parted_at_gaps(rows, request)
    if not request.claim and _lists_overlap(parted or likeliest):
        cause = "the lists in a row could be words or parts of a word"
        likeliest = likeliest.doubted(Doubt(cause, "", AS_SPEC))
    yield from _one_or_several(likeliest, request)
    if parted:
        yield _side_by_side(parted)
    for choice in choices:
        yield from _one_or_several(choice, request)


def _listed_columns(rows: Rows, listed: str) -> Rows:
    rows, table, _ = _with_ticks_as_bits(rows)
    places = listed_places(listed, table.headings, max(map(len, table.rows())))
    rows = replace(rows, table=replace(table, word_columns=places))
    return rows.holding(_word_cells(rows))


def _chosen_columns(rows: Rows, request: Request) -> Iterator[Rows]:
    rows, table, columns = _with_ticks_as_bits(rows)
    if long := _long_table(columns, request):
        advice = f"a row for each word, or else one column of positions and {AS_SPEC}"
        rows = rows.doubted(Doubt(f"{long[0]} repeats, as if a word took several rows", "", advice))
    for choice, doubt in word_columns.choices(columns):
        aside = {c.place: c for c in columns if c not in choice and (c.heading or any(c.cells))}
        width = max(map(len, table.rows())) if aside else columns[-1].place + 1
        held = replace(table, word_columns=[place for place in range(width) if place not in aside])
        chosen = replace(rows, table=held).doubted(doubt)
        yield _leaving_out(list(aside.values()), chosen, choice) if aside else chosen
    if len(long) == 2 and request.claim:
        yield _gathered(rows, table, long[0])


def _leaving_out(aside: list[Column], rows: Rows, choice: list[Column]) -> Rows:
    for column in aside:
        if column.ragged and not column.is_text and any(column.cells):
            rows = rows.doubted(Doubt(f"some rows end before {column}", "", COLUMNS))
    unexplained = {str(c): c.cells for c in aside if not word_columns.is_explained(c, choice)}
    surprising = [column for column in aside if not is_name_heading(column.heading or "")]
    notes = [f"{column} is taken as {column.role}" for column in surprising]
    return rows.holding(_word_cells(rows), unexplained=unexplained).noted(*notes)


def _word_cells(rows: Rows) -> Iterator[Sequence[str]]:
    if not (table := rows.table):
        return map(cells, rows.texts)
    places = table.word_columns
    return ([row[place] for place in places if place < len(row)] for row in table.rows())


def _with_ticks_as_bits(rows: Rows) -> tuple[Rows, Table, list[Column]]:
    """A spreadsheet may have a tick for each one and a blank for each zero."""
    table = rows.table or Table(lambda: map(cells, rows.texts))
    columns = columns_of(table, rows)
    series = [column for column in columns if not (column.apart or column.is_distinct)]
    found = {cell for column in series for cell in column.cells}
    varying = sum(len(set(column.cells)) == 2 for column in series)
    if not (len(found) == 2 and "" in found and found & _TICKS and varying > 1):
        return rows, table, columns
    bits, places = dict.fromkeys(_TICKS, "1") | {"": "0"}, {column.place for column in series}
    filled = [
        [bits.get(cell.strip(), cell) if i in places else cell for i, cell in enumerate(row)]
        for row in table.rows()
    ]
    table = replace(table, rows=lambda: filled)
    ticked = rows.holding(filled).noted("blank cells are taken as zeros")
    return ticked, table, columns_of(table, ticked)


def _long_table(columns: list[Column], request: Request) -> list[Column]:
    """If each word has a row for each position: the column that names the words, and the rest."""
    columns = [column for column in columns if any(column.cells)]
    keys = [c for c in columns if is_known_heading(c.heading or "?") and not c.is_part]
    if len(columns) == 2 and not keys:
        keys = [column for column in columns if column.is_text or request.claim]
    if not keys or not 2 <= len(columns) <= 3 or request.notation not in (None, "supports"):
        return []
    key, others = keys[0], [column for column in columns if column is not keys[0]]
    repeats = commonest(Counter(key.cells).values())
    if repeats < 2 or (request.claim and not repeats == request.claim.weight > len(others)):
        return []
    return [key, *others] if all(c.is_whole and not c.is_word for c in others) else []


def _gathered(rows: Rows, table: Table, key: Column) -> Rows:
    words: dict[str, list[str]] = {}
    for row in table.rows():
        name = "".join(row[key.place : key.place + 1]).strip()
        words.setdefault(name, []).extend([*row[: key.place], *row[key.place + 1 :]])
    gathered = Rows(rows.form, []).holding(words.values())
    return gathered.noted(f"the rows that agree in {key} are taken as one word")


def _parted_at_gaps(rows: Rows, request: Request) -> Rows | None:
    """The lines as a table of lists, if a wider gap or another mark parts them into equal ones."""
    top, claim = [line.strip() for line in rows.written[:_GAP_LINES]], request.claim
    if len(set(re.findall(r"[\s,;|]+", "x".join(top)[:10_000]))) < 2:
        return None
    for gap in map(re.compile, _GAPS):
        sizes = Counter(len(cells(piece)) for line in top for piece in tidy(gap.split(line)))
        size = max(sizes, key=lambda size: (size > 1, sizes[size]))
        if (
            size > 1
            and sizes[size] > len(top)
            and (not claim or size in (claim.weight, claim.length))
        ):
            lines = [gap.split(line.strip()) for line in rows.written]
            return next(_chosen_columns(replace(rows, table=Table(lines.copy)), Request()))
    return None


def _first_cells(rows: Rows) -> list[list[str]]:
    top = map(tidy, islice(_word_cells(rows), _GAP_LINES))
    return [[cell.strip() for cell in row if cell.strip(" |")] for row in top]


def _lists_overlap(rows: Rows) -> bool:
    """Whether the cells are lists of one size, and cannot be parts since they share positions."""
    top = [list(map(cells, row)) for row in _first_cells(rows)]
    sizes = [len(positions) for row in top for positions in row]
    if not sizes or min(sizes) < 2 or sizes.count(commonest(sizes)) < len(sizes) - 1:
        return False
    first = {position for row in top for positions in row[:1] for position in positions}
    later = {position for row in top for positions in row[1:] for position in positions}
    return bool(first & later - {"0", "1"})


def _one_or_several(rows: Rows, request: Request) -> Iterator[Rows]:
    """Each row as one word; and each cell as a word, if all are long enough to be one."""
    claim, top = request.claim, _first_cells(rows)
    entries = [cell for row in top for cell in row]
    if rows.notation or len(entries) <= len(top):
        yield rows
        return
    widths = list(map(len, entries))
    width, slack = commonest(widths), 1 + len(entries) // 10
    is_even = width > 1 and widths.count(width) >= len(entries) - slack
    # Such cells are words of letters, rather than names of symbols like red and tan.
    are_spelt = is_even and entries[0].isalpha() and 2 * len(set(entries)) > len(entries)
    are_words = are_spelt and (width == claim.weight if claim else entries[0].isupper())
    if _are_pieces_of_one_word(top, request) and (claim or request.columns or not are_words):
        yield rows.holding([["".join(map(str.strip, row))] for row in _word_cells(rows)])
    if are_words:
        yield _side_by_side(rows)
    yield rows
    if claim:
        past = str(2 * claim.length)
        are_long = (is_even and width == claim.weight) or any(
            (len(c), c) > (len(past), past) for c in entries
        )
    else:
        are_long = is_even or sum(" " in cell for cell in entries) >= len(entries) - slack
    if are_long:
        yield _side_by_side(rows)


def _are_pieces_of_one_word(top: list[list[str]], request: Request) -> bool:
    """Whether the cells of a row spell one q-ary word together, as two DNA indexes do."""
    spelt = ["".join(row) for row in top]
    if not all(
        word.isalpha() and len(word) > len(row) for word, row in zip(spelt, top, strict=True)
    ):
        return False
    if request.claim:
        is_q_ary = set(request.claim.weights) == {1}
        return is_q_ary and commonest(map(len, spelt)) == request.claim.weight
    return set("".join(spelt).upper()) <= set("ACGTUN")


def _side_by_side(rows: Rows) -> Rows:
    """Each cell as a word. If over half a column's worth are none, a column may hold names."""
    table = [[cell for cell in row if cell.strip(" |")] for row in _word_cells(rows)]
    texts = tidy([cell for row in table for cell in row])
    lines = [line for line, row in zip(rows.lines, table, strict=False) for _ in row]
    enough = max(len(texts) / 2, len(texts) - max(1, len(table) / 2)) / len(texts)
    several = Rows(rows.form, texts, lines, enough=enough, unexplained=rows.unexplained)
    return several.noted(*rows.notes, "each cell is taken as a word")
