"""Which columns of a table hold the words, by the rules that docs/reading.md states.

The choice is narrowed in three steps.

1. The columns that are headed as names, remarks or ids are dropped.
2. Of the rest, those of one kind are kept: the one headed as the words, or else the numbers, or
   else the text.
3. Among those, a column is *odd* if it stands out from the others, like a count beside bits. An odd
   column that numbers the rows is dropped. About any other there is a doubt.

A column is *suspect* if it does not stand out, but could do no more than tell the rows apart. The
further choices, which only `--as` can pick, leave out some of the odd and the suspect columns.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from mcwc_search.formats.headings import INDEX, REMARK, WORDS
from mcwc_search.formats.interpreting.columns import Column
from mcwc_search.formats.request import COLUMNS_OR_SPEC, Doubt
from mcwc_search.formats.rows import WHOLE, cells, commonest, is_bits, rises

Columns = list[Column]

# Each set of doubtful columns costs a pass over the file if the likelier choices do not fit.
_DOUBTFUL_COLUMNS = 3
# Numbers over so many times all the others may be ids. Less finds more, and doubts more codes.
_FAR_ABOVE = 3
_DNA = "[ACGTU]{3,}"


class ColumnChoice(NamedTuple):
    columns: Columns
    doubt: Doubt | None
    """The doubt about this choice, which `--as` or `--columns` would settle."""


def choices(columns: Columns) -> Iterator[ColumnChoice]:
    """The likeliest choice of the columns that hold the words, and then the others."""
    kept, rival = _of_one_kind(_without_remarks(columns))
    odd = _odd_columns(kept)
    indexes = [column for column in odd if _is_index(column, kept)]
    likeliest = _without(kept, indexes) or kept
    yield ColumnChoice(likeliest, _doubt_about_likeliest(likeliest, indexes, rival))

    for other in [*_without_doubtful(kept, odd, indexes), _without(kept, odd), rival]:
        if other != likeliest and not all(column.numbers_rows for column in other):
            yield ColumnChoice(other, _doubt(other))


def is_explained(column: Column, choice: Columns) -> bool:
    """Whether a column that is left out cannot hold words, to judge by its heading or its cells."""
    if _is_remark(column) or column.numbers_rows or column.is_label:
        return True
    if any(chosen.is_headed(WORDS) for chosen in choice):
        return not (column.is_word or any(map(column.is_like, choice)))
    is_about_as_wide = any(
        abs(chosen.width - column.width) <= 1 or chosen.is_list for chosen in choice
    )
    return not (column.is_varied and is_about_as_wide)


def _without(columns: Columns, some: Columns) -> Columns:
    return [column for column in columns if column not in some]


# Step 1: the headings.


def _without_remarks(columns: Columns) -> Columns:
    filled = [column for column in columns if not column.is_blank]
    rest = [column for column in filled if not _is_remark(column)]
    # If no more than the numbers of the rows is left, the headings have misled us.
    is_too_little = not rest or (len(rest) == 1 and rest[0].numbers_rows)
    return filled if is_too_little else rest


def _is_remark(column: Column) -> bool:
    """An index counts as one if it tells the rows apart, or stands where pandas puts its own."""
    is_first_and_unnamed = column.place == 0 and not column.heading
    is_index = column.is_headed(INDEX) and (column.is_distinct or is_first_and_unnamed)
    return is_index or column.is_headed(REMARK)


# Step 2: the kind of the words.


def _of_one_kind(columns: Columns) -> tuple[Columns, Columns]:
    """The columns of the likeliest kind, and their *rival*: others that could be the words."""
    texts = [column for column in columns if column.is_text]
    numbers = _without(columns, texts)
    true_numbers = [column for column in numbers if not column.numbers_rows]
    headed = [
        column
        for column in columns
        if column.is_headed(WORDS) and not (column.numbers_rows or column.is_label)
    ]

    # A column like `codeword` has a list or a bit string in each cell. Its rival is itself together
    # with the columns like it, since a row may hold several words.
    whole_words = [column for column in headed if column.is_word]
    if len(whole_words) == 1:
        [words] = whole_words
        return [words], [column for column in columns if column is words or column.is_like(words)]

    # A column like `barcode` has letters or a mask in each cell.
    other_numbers = _without(true_numbers, headed)
    if len(headed) == 1 and _is_believable(headed[0], texts, other_numbers):
        has_flag = any(column.is_bits for column in other_numbers)
        return headed, [] if has_flag else other_numbers

    # There is no number but perhaps an index, so the words are spelt in letters.
    if not true_numbers and len(numbers) < 2:
        return _words_in_letters(texts) or numbers, []

    kept = [column for column in columns if column in numbers or _goes_with(column, numbers)]
    rival = _words_in_letters(_without(texts, kept))
    # A single column of text beside numbers is just the names, unless it is spelt like words.
    is_serious = len(rival) > 1 or all(column.spellings and column.is_varied for column in rival)
    return kept, rival if is_serious else []


def _is_believable(headed: Column, texts: Columns, other_numbers: Columns) -> bool:
    """Whether the one column that is headed as the words has them.

    It does not in "block,p1,p2,p3", where `block` has only the names of the words.
    """
    others = [*_without(texts, [headed]), *other_numbers]
    if any(column.is_part or column.is_word for column in others) or _are_bits(other_numbers):
        return False
    is_free_text = headed.is_text and not headed.spellings
    return not (is_free_text and other_numbers)


def _goes_with(text: Column, numbers: Columns) -> bool:
    """Whether text is of one kind with numbers, as in hexadecimal, or where A stands for 10."""
    is_single_digit = text.width == 1 and bool(text.spellings) and not text.stands_apart
    return is_single_digit or any(map(text.is_like, numbers))


def _words_in_letters(texts: Columns) -> Columns:
    """Of columns of text, those that most likely spell the words."""
    # As in "gene,round1,round2" above the names of colours.
    if series := [column for column in texts if column.is_in_series]:
        return series

    if alike := [column for column in texts if any(map(column.is_like, texts))]:
        are_symbols = alike[0].width == 1 or not all(column.is_varied for column in alike)
        if not are_symbols:
            return alike
        # In a short table, a column of symbols may share none of them with the others.
        return [
            column
            for column in texts
            if column in alike or not (column.is_distinct or column.stands_apart)
        ]

    dna = [column for column in texts if column.holds(_DNA)]
    if len(dna) == 1:
        return dna
    return [min(texts, key=_unlikeness_to_words)] if texts else []


def _unlikeness_to_words(column: Column) -> tuple[bool, bool, bool, int]:
    """Words are no labels, differ from row to row, are spelt alike, and use few characters."""
    characters = len(set("".join(column.cells)))
    return column.is_label, not column.is_varied, not column.spellings, characters


def _are_bits(columns: Columns) -> bool:
    """Whether the columns are mostly bits, and have more of them than a flag or two."""
    bit_count = sum(column.width for column in columns if column.is_bits)
    other_columns = sum(not column.is_bits for column in columns)
    return bit_count > max(2, other_columns)


# Step 3: the columns that stand out.


def _odd_columns(columns: Columns) -> Columns:
    """The columns that stand out from the others, by their heading or by their cells."""
    if len(columns) < 2:
        return []
    is_mostly_series = 2 * sum(column.is_in_series for column in columns) >= len(columns)
    is_mostly_parts = 2 * sum(column.is_part for column in columns) >= len(columns)
    has_words, are_bits = any(column.is_word for column in columns), _are_bits(columns)

    def has_odd_heading(column: Column) -> bool:
        if not column.stands_apart:
            return False
        if column.is_part:
            # In "row,p1,p2,p3", the heading `row` is that of an index if it numbers the rows.
            return is_mostly_series and column.numbers_rows
        # As `count` is in "p1,p2,p3,count".
        return is_mostly_parts

    def has_odd_cells(column: Column) -> bool:
        # A series vouches for its columns, but in pandas' "0,1,2,3" the first may be an index.
        is_vouched_for = column.is_in_series and column is not columns[0]
        if column.is_word or column.is_ragged or is_vouched_for:
            return False
        if are_bits:
            return _is_odd_among_bits(column, has_words)
        return _is_odd_among_positions(column, columns, has_words)

    return [column for column in columns if has_odd_heading(column) or has_odd_cells(column)]


def _is_odd_among_bits(column: Column, has_words: bool) -> bool:
    # A single bit beside whole strings of them is a flag.
    if column.is_bits:
        return has_words
    # A stray 2 among single bits is damage. Long or distinct numbers are a count or an index.
    is_count = column.width > 1 or (column.is_distinct and column.height > 2)
    has_other_numbers = column.is_whole and not is_bits("".join(column.cells))
    return has_other_numbers and (has_words or is_count)


def _is_odd_among_positions(column: Column, columns: Columns, has_words: bool) -> bool:
    # The first positions of a cyclic code number its rows too, so an index needs another sign.
    if column.numbers_rows:
        return has_words or column.is_headed(WORDS) or _spoils_order(column, columns)
    # A number beside lists like "0 1 3" is a further position only if it fits in with them.
    if has_words and column.is_whole:
        return _spoils_order(column, columns) or _is_far_above(column, columns)
    is_flag_or_id = column.is_bits or _is_far_above(column, columns)
    return is_flag_or_id and _is_at_edge(column, columns) and _spoils_order(column, columns)


def _is_index(odd: Column, columns: Columns) -> bool:
    """Among bits, any distinct numbers under a heading of their own are an index too."""
    if _are_bits(columns):
        return not odd.is_bits and (odd.numbers_rows or (odd.stands_apart and odd.is_distinct))
    return odd.numbers_rows


def _suspect_columns(columns: Columns) -> Columns:
    """The suspect columns, with those that number the rows first."""
    if not _could_hide_other_columns(columns):
        return []

    def is_suspect(column: Column) -> bool:
        # A first column of text that goes with numbers, like A1, B2, C3, may be the names.
        if column.is_text:
            return column is columns[0]
        if column.numbers_rows:
            return True
        if not column.is_whole:
            return False
        if column.stands_apart and not column.is_part:
            return True
        could_be_id = column.is_distinct and _is_at_edge(column, columns)
        return could_be_id and (_is_far_above(column, columns) or _spoils_order(column, columns))

    return sorted(filter(is_suspect, columns), key=lambda column: not column.numbers_rows)


def _unlike_edges(columns: Columns) -> Columns:
    """A last or first column of flags or counts, which the claimed weight may have no room for."""
    if not _could_hide_other_columns(columns):
        return []

    def is_unlike(edge: Column, beside: Column) -> bool:
        is_much_narrower = edge.width + 1 < beside.width
        return edge.is_whole and (edge.is_bits or beside.is_list or is_much_narrower)

    edges = [(columns[-1], columns[-2]), (columns[0], columns[1])]
    return [edge for edge, beside in edges if is_unlike(edge, beside)]


def _could_hide_other_columns(columns: Columns) -> bool:
    """Among bits, any other column stands out. A single row or column shows nothing."""
    return len(columns) > 1 and columns[0].height > 1 and not _are_bits(columns)


def _without_doubtful(kept: Columns, odd: Columns, indexes: Columns) -> list[Columns]:
    """The kept columns without each set of the most doubtful ones, the likelier choices first."""
    usual = _without(kept, odd)
    doubtful = list(dict.fromkeys([*odd, *_suspect_columns(usual), *_unlike_edges(usual)]))
    doubtful = doubtful[:_DOUBTFUL_COLUMNS]
    dropped_sets = [
        list(dropped)
        for size in range(len(doubtful) + 1)
        for dropped in combinations(doubtful, size)
    ]
    dropped_sets.sort(key=lambda dropped: len(_without(indexes, dropped)))
    return [_without(kept, dropped) for dropped in dropped_sets]


# The doubts.


def _doubt_about_likeliest(likeliest: Columns, indexes: Columns, rival: Columns) -> Doubt | None:
    if rival and _is_as_likely(rival, likeliest):
        return Doubt(f"the words could be in {likeliest[0]} or in {rival[0]}", COLUMNS_OR_SPEC)
    if doubt := _doubt(likeliest):
        return doubt
    # Beside single positions, what we have dropped as an index could be one more position.
    if indexes and not any(column.is_bits or column.is_list for column in likeliest):
        cause = f"{indexes[0]} could be an index or a part of the words"
        return Doubt(cause, COLUMNS_OR_SPEC, "it is left out", slight=indexes[0].is_headed(WORDS))
    return None


def _is_as_likely(rival: Columns, kept: Columns) -> bool:
    """Only bare numbers leave room for a rival, which must have as many columns as they do."""
    if any(column.is_word or column.is_text for column in kept) or _are_bits(kept):
        return False
    if len(kept) == 1 and kept[0].is_headed(WORDS):
        return len(rival) > 1
    return len(rival) >= sum(not column.numbers_rows for column in kept)


def _doubt(choice: Columns) -> Doubt | None:
    """An odd column stops the reading, unless it is headed as a part or evens out the weights."""
    odd = _odd_columns(choice)
    unknown = [column for column in odd if not column.is_part]
    if unknown and not _evens_weights(unknown, choice):
        return Doubt(f"{unknown[0]} may or may not be a part of the words", COLUMNS_OR_SPEC)
    if doubtful := odd or _suspect_columns(choice):
        cause = f"{doubtful[0]} could be an index or a part of the words"
        return Doubt(cause, COLUMNS_OR_SPEC, "it is kept", slight=True)
    return None


def _evens_weights(odd: Columns, columns: Columns) -> bool:
    """Whether the rows have one weight with these bits and not without, as with a parity bit."""
    if not all(column.is_bits for column in odd):
        return False
    weights = {row.count("1") for row in _row_texts(columns)}
    odd_weights = [row.count("1") for row in _row_texts(odd)]
    rows_that_differ = len(odd_weights) - odd_weights.count(commonest(odd_weights))
    # Beside names or headings, a flag that differs in one row may only be hiding a damaged word.
    is_bare_matrix = columns[0].place == 0 and columns[0].heading is None
    rows_needed = 1 if is_bare_matrix else 2
    return len(weights) == 1 and rows_that_differ >= rows_needed


# How one column of numbers compares with the others.


def _is_at_edge(column: Column, columns: Columns) -> bool:
    return column is columns[0] or column is columns[-1]


def _is_far_above(column: Column, columns: Columns) -> bool:
    """Whether its least number is far above all others, as an id like 1044 is above positions."""
    others = [entry for row in _row_texts(_without(columns, [column])) for entry in cells(row)]
    # With a single other number in each row, this column may just be a second part.
    has_several_others = len(others) >= 2 * len(column.cells)
    if not (has_several_others and column.is_whole and all(map(WHOLE.fullmatch, others))):
        return False
    return min(map(int, column.cells)) > _FAR_ABOVE * max(map(int, others))


def _spoils_order(column: Column, columns: Columns) -> bool:
    """Whether all rows rise without this column, and more than a stray one fails to with it."""
    rows_without_it = list(map(cells, _row_texts(_without(columns, [column]))))
    falling_rows = sum(not rises(cells(row)) for row in _row_texts(columns))
    return len(rows_without_it[0]) > 1 and all(map(rises, rows_without_it)) and falling_rows > 1


def _row_texts(columns: Columns) -> Iterator[str]:
    return map(" ".join, zip(*(column.cells for column in columns), strict=True))
