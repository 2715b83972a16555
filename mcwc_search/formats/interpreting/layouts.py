"""How words may lie in the rows that a parser gave. Each such way is a *layout*.

Usually each row is one word, once the columns of names and remarks are left out. But a row may
also hold several words side by side, and a *long* table has a row for each position of each word.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from mcwc_search.formats.headings import is_known_heading, is_name_heading, listed_places
from mcwc_search.formats.interpreting import word_columns
from mcwc_search.formats.interpreting.columns import Column, columns_of
from mcwc_search.formats.request import AS_SPEC, COLUMNS, Doubt, Request, Table
from mcwc_search.formats.rows import Rows, by_value, cells, commonest, tidy

# What people put in a spreadsheet for a 1, where they leave each 0 blank.
_TICKS = {"1", "x", "X", "\u2713"}
# What may part two words on a line: one kind of separator, or a wider run of them than in a word.
_GAPS = (r"\|", ";", ",", "\t", " ", *(rf"[\s,;]{{{width},}}" for width in range(2, 7)))
_SEPARATORS = re.compile(r"[\s,;|]+")
# Whether words stand side by side is judged by so much of the top of the file.
_TOP_ROWS = 10
_TOP_CHARACTERS = 10_000
_DNA_LETTERS = set("ACGTUN")


def layouts(rows: Rows, request: Request) -> Iterator[Rows]:
    """The likeliest layout, and then the others, for --as or --notation to pick from."""
    if rows and request.columns:
        column_choices = iter([_listed_columns(rows, request.columns)])
    elif rows.table and rows.table.columns_are_certain:
        yield rows
        return
    elif rows and rows.table:
        column_choices = _guessed_columns(rows, request)
    else:
        column_choices = iter([rows])

    likeliest = next(column_choices)
    parted = None if request.columns else _parted_at_gaps(rows, request)
    if not request.claim and _lists_overlap(parted or likeliest):
        cause = "the lists in a row could be words or parts of a word"
        likeliest = likeliest.doubted(Doubt(cause, AS_SPEC))
    yield from _one_word_or_several(likeliest, request)
    if parted:
        yield _side_by_side(parted)
    for choice in column_choices:
        yield from _one_word_or_several(choice, request)


# Which columns are read.


def _listed_columns(rows: Rows, listed: str) -> Rows:
    rows, table, _ = _with_ticks_as_bits(rows)
    places = listed_places(listed, table.headings, width=max(map(len, table.rows())))
    rows = replace(rows, table=replace(table, word_columns=places))
    return rows.holding(_word_cells(rows))


def _guessed_columns(rows: Rows, request: Request) -> Iterator[Rows]:
    """The rows with each choice of the columns that hold the words, the likeliest first."""
    rows, table, columns = _with_ticks_as_bits(rows)
    filled_columns = [column for column in columns if not column.is_blank]
    key = _key_of_long_table(filled_columns, request)
    if key:
        advice = f"a row for each word, or else one column of positions and {AS_SPEC}"
        rows = rows.doubted(Doubt(f"{key} repeats, as if a word took several rows", advice))

    for choice, doubt in word_columns.choices(columns):
        # A blank column with no heading stays in, so a later row that fills it is seen as damaged.
        aside = [
            column
            for column in columns
            if column not in choice and (column.heading or not column.is_blank)
        ]
        width = max(map(len, table.rows())) if aside else columns[-1].place + 1
        places = sorted(set(range(width)) - {column.place for column in aside})
        chosen = replace(rows, table=replace(table, word_columns=places)).doubted(doubt)
        yield _leaving_out(aside, chosen, choice) if aside else chosen

    if key and len(filled_columns) == 2 and request.claim:
        yield _gathered(rows, table, key)


def _leaving_out(aside: list[Column], rows: Rows, choice: list[Column]) -> Rows:
    """The rows without the cells of the columns `aside`, and with a note on each of those."""
    for column in aside:
        # Numbers that only some rows have are rather surplus positions than a column of their own.
        if column.is_ragged and not column.is_text and not column.is_blank:
            rows = rows.doubted(Doubt(f"some rows end before {column}", COLUMNS))
    unexplained = {
        str(column): column.cells
        for column in aside
        if not word_columns.is_explained(column, choice)
    }
    notes = [
        f"{column} is taken as {column.role}"
        for column in aside
        if not is_name_heading(column.heading or "")
    ]
    return rows.holding(_word_cells(rows), unexplained=unexplained).noted(*notes)


def _word_cells(rows: Rows) -> Iterator[Sequence[str]]:
    """The cells of each row that belong to the words. In a table, one may hold a whole list."""
    if not rows.table:
        return map(cells, rows.texts)
    places = rows.table.word_columns
    return ([row[place] for place in places if place < len(row)] for row in rows.table.rows())


def _with_ticks_as_bits(rows: Rows) -> tuple[Rows, Table, list[Column]]:
    """The rows, their table and its columns, with 1 for each tick and 0 for each blank beside."""
    table = rows.table or Table(lambda: map(cells, rows.texts))
    columns = columns_of(table, rows)
    grid = [column for column in columns if not (column.stands_apart or column.is_distinct)]
    values = {cell for column in grid for cell in column.cells}
    is_blanks_and_one_tick = len(values) == 2 and "" in values and bool(values & _TICKS)
    # A single column with an x here and there is a flag.
    mixed_columns = sum(len(set(column.cells)) == 2 for column in grid)
    if not is_blanks_and_one_tick or mixed_columns < 2:
        return rows, table, columns

    bit_of = dict.fromkeys(_TICKS, "1") | {"": "0"}
    in_grid = {column.place for column in grid}
    with_bits = [
        [
            bit_of.get(cell.strip(), cell) if place in in_grid else cell
            for place, cell in enumerate(row)
        ]
        for row in table.rows()
    ]
    table = replace(table, rows=lambda: with_bits)
    rows = rows.holding(with_bits).noted("blank cells are taken as zeros")
    return rows, table, columns_of(table, rows)


# Long tables, like "block,point" above the rows "1,0", "1,1", "1,3", "2,1", ...


def _key_of_long_table(columns: list[Column], request: Request) -> Column | None:
    """The column that says which word each row belongs to, or None if the table is not long."""
    # Beside the key stands the position, or the round and the channel.
    if len(columns) not in (2, 3) or request.notation not in (None, "supports"):
        return None
    keys = [
        column
        for column in columns
        if column.heading and is_known_heading(column.heading) and not column.is_part
    ]
    if not keys and len(columns) == 2:
        keys = [column for column in columns if column.is_text or request.claim]
    if not keys:
        return None

    key = keys[0]
    others = [column for column in columns if column is not key]
    rows_per_word = commonest(Counter(key.cells).values())
    if rows_per_word < 2 or not all(column.is_whole and not column.is_word for column in others):
        return None
    if request.claim:
        # If the weight is that small, each row could be a word as it stands.
        weight = request.claim.weight
        return key if rows_per_word == weight and weight > len(others) else None
    return key


def _gathered(rows: Rows, table: Table, key: Column) -> Rows:
    """A row for each value of the key, with all the positions that it has."""
    words: dict[str, list[str]] = {}
    for row in table.rows():
        name = row[key.place].strip() if key.place < len(row) else ""
        positions = [cell for place, cell in enumerate(row) if place != key.place]
        words.setdefault(name, []).extend(positions)
    gathered = Rows(rows.form, []).holding(words.values())
    return gathered.noted(f"the rows that agree in {key} are taken as one word")


# Several words in a row.


def _parted_at_gaps(rows: Rows, request: Request) -> Rows | None:
    """Lines like "0 1 3    1 2 4" as a table with a list in each cell. For others, None."""
    top = [line.strip() for line in rows.written[:_TOP_ROWS]]
    # The letter that joins the lines keeps their ends from running together as one separator.
    kinds_of_separator = set(_SEPARATORS.findall("x".join(top)[:_TOP_CHARACTERS]))
    if len(kinds_of_separator) < 2:
        return None
    claim = request.claim
    for gap in map(re.compile, _GAPS):
        sizes = Counter(len(cells(piece)) for line in top for piece in tidy(gap.split(line)))
        list_sizes = [size for size in sizes if size > 1]
        if not list_sizes:
            continue
        size = max(list_sizes, key=lambda size: sizes[size])
        has_more_lists_than_lines = sizes[size] > len(top)
        could_be_words = not claim or size in (claim.weight, claim.length)
        if has_more_lists_than_lines and could_be_words:
            table = [gap.split(line.strip()) for line in rows.written]
            return next(_guessed_columns(replace(rows, table=Table(table.copy)), Request()))
    return None


def _top_cells(rows: Rows) -> list[list[str]]:
    """The filled cells of the words in the first rows."""
    top = map(tidy, islice(_word_cells(rows), _TOP_ROWS))
    return [[cell.strip() for cell in row if cell.strip(" |")] for row in top]


def _lists_overlap(rows: Rows) -> bool:
    """Whether the cells are lists of one size, and cannot be parts since they share positions."""
    top = [list(map(cells, row)) for row in _top_cells(rows)]
    sizes = [len(positions) for row in top for positions in row]
    if not sizes or min(sizes) < 2:
        return False
    # One of the lists may be damaged.
    if sizes.count(commonest(sizes)) < len(sizes) - 1:
        return False
    in_first_lists = {position for row in top if row for position in row[0]}
    in_later_lists = {position for row in top for positions in row[1:] for position in positions}
    # Parts that are written as bits share their 0s and 1s.
    return bool((in_first_lists & in_later_lists) - {"0", "1"})


def _one_word_or_several(rows: Rows, request: Request) -> Iterator[Rows]:
    """Each row as one word, and each cell as a word if the cells are long enough to be words."""
    claim, top = request.claim, _top_cells(rows)
    entries = [cell for row in top for cell in row]
    has_several_in_a_row = len(entries) > len(top)
    if rows.notation or not has_several_in_a_row:
        yield rows
        return

    # One cell may be damaged, and a further one in every ten.
    nearly_all = len(entries) - 1 - len(entries) // 10
    widths = list(map(len, entries))
    width = commonest(widths)
    are_equally_long = width > 1 and widths.count(width) >= nearly_all
    # Cells like ABD and BCE mostly differ, unlike the names of symbols, such as red and tan.
    are_letters = are_equally_long and entries[0].isalpha() and 2 * len(set(entries)) > len(entries)
    are_words_in_letters = are_letters and (
        width == claim.weight if claim else entries[0].isupper()
    )

    may_be_joined = claim or request.columns or not are_words_in_letters
    if may_be_joined and _are_pieces_of_one_word(top, request):
        yield rows.holding([["".join(map(str.strip, row))] for row in _word_cells(rows)])
    if are_words_in_letters:
        yield _side_by_side(rows)
    yield rows

    if claim:
        # A number far past the length is no position, but may be a mask or a string of digits.
        has_large_number = max(map(by_value, entries)) > by_value(str(2 * claim.length))
        could_be_words = has_large_number or (are_equally_long and width == claim.weight)
    else:
        are_lists = sum(" " in cell for cell in entries) >= nearly_all
        could_be_words = are_equally_long or are_lists
    if could_be_words:
        yield _side_by_side(rows)


def _are_pieces_of_one_word(top: list[list[str]], request: Request) -> bool:
    """Whether the cells of a row spell one q-ary word together, as two DNA indexes do."""
    joined = ["".join(row) for row in top]
    have_long_cells = all(len(word) > len(row) for word, row in zip(joined, top, strict=True))
    if not have_long_cells or not all(map(str.isalpha, joined)):
        return False
    if request.claim:
        is_q_ary = set(request.claim.weights) == {1}
        return is_q_ary and commonest(map(len, joined)) == request.claim.weight
    return set("".join(joined).upper()) <= _DNA_LETTERS


def _side_by_side(rows: Rows) -> Rows:
    """Each cell as a word of its own."""
    table = [[cell for cell in row if cell.strip(" |")] for row in _word_cells(rows)]
    texts = tidy([cell for row in table for cell in row])
    lines = [line for line, row in zip(rows.lines, table, strict=False) for _ in row]
    # If more than half a column's worth of cells are no words, that column may hold names. Then
    # this layout is wrong, and the code is not invalid.
    most_faults = max(1, len(table) / 2)
    least_words = max(len(texts) / 2, len(texts) - most_faults)
    several = Rows(
        rows.form, texts, lines, enough=least_words / len(texts), unexplained=rows.unexplained
    )
    return several.noted(*rows.notes, "each cell is taken as a word")
