"""Which columns of a table hold the words, by the rules that docs/files.md states."""

from collections.abc import Iterator
from itertools import combinations

from mcwc_search.formats.headings import INDEX, REMARK, WORDS
from mcwc_search.formats.interpreting.columns import Column
from mcwc_search.formats.request import COLUMNS_OR_SPEC, Doubt
from mcwc_search.formats.rows import WHOLE, cells, rises

Columns = list[Column]
# Each set of doubtful columns costs a pass over the file if the likelier choices do not fit.
_DOUBTFUL_COLUMNS = 3
# Numbers over so many times all the others may be ids. Less finds more, and doubts more codes.
_FAR_ABOVE = 3


def choices(columns: Columns) -> Iterator[tuple[Columns, Doubt | None]]:
    """The likeliest choice and then the others, each with the doubt that --as would settle."""
    columns = [column for column in columns if any(column.cells)]
    candidates = [column for column in columns if not _is_remark(column)]
    if all(c.numbers_rows for c in candidates) and len(candidates) < 2:
        candidates = columns
    kept, rival = _of_one_kind(candidates)
    odd = _odd(kept)
    indexes = [column for column in odd if _is_index(column, kept)]
    likeliest = _without(kept, indexes) or kept
    doubt = _doubt(likeliest)
    if rival and _is_as_likely(rival, likeliest):
        doubt = Doubt(f"the words could be in {likeliest[0]} or in {rival[0]}", "", COLUMNS_OR_SPEC)
    elif indexes and not doubt and not any(c.is_bits or c.is_list for c in likeliest):
        cause = f"{indexes[0]} could be an index or a part of the words"
        doubt = Doubt(cause, "it is left out", COLUMNS_OR_SPEC, indexes[0].is_headed(WORDS))
    yield likeliest, doubt

    usual = _without(kept, odd)
    doubtful = list(dict.fromkeys([*odd, *_suspects(usual), *_unlike_edges(usual)]))[
        :_DOUBTFUL_COLUMNS
    ]
    sets = [some for size in range(len(doubtful) + 1) for some in combinations(doubtful, size)]
    sets.sort(key=lambda some: len(set(indexes) - set(some)))
    for choice in [*(_without(kept, list(some)) for some in sets), usual, rival]:
        if choice != likeliest and not all(column.numbers_rows for column in choice):
            yield choice, _doubt(choice)


def is_explained(column: Column, choice: Columns) -> bool:
    """Whether a column that is left out cannot hold words, to judge by its heading or its cells."""
    if _is_remark(column) or column.numbers_rows or column.is_label:
        return True
    if any(other.is_headed(WORDS) for other in choice):
        return not (column.is_word or any(map(column.is_like, choice)))
    is_as_wide = any(abs(other.width - column.width) < 2 or other.is_list for other in choice)
    return not (column.is_varied and is_as_wide)


def _without(columns: Columns, some: Columns) -> Columns:
    return [column for column in columns if column not in some]


def _is_remark(column: Column) -> bool:
    is_first_and_unnamed = column.place == 0 and not column.heading
    is_index = column.is_headed(INDEX) and (column.is_distinct or is_first_and_unnamed)
    return is_index or column.is_headed(REMARK)


def _of_one_kind(columns: Columns) -> tuple[Columns, Columns]:
    """The column headed as the words, or else the numbers, or else the text; and their rival."""
    texts = [column for column in columns if column.is_text]
    numbers = _without(columns, texts)
    uncounted = [column for column in numbers if not column.numbers_rows]
    named = [c for c in columns if c.is_headed(WORDS) and not (c.numbers_rows or c.is_label)]
    if len(whole := [column for column in named if column.is_word]) == 1:
        return whole, [c for c in columns if c in whole or c.is_like(whole[0])]
    others = _without(uncounted, named)
    has_series = any(c.is_part or c.is_word for c in _without(texts + uncounted, named))
    is_alone = len(named) == 1 and not has_series and not _are_bits(others)
    if is_alone and (not others or named[0].spellings or not named[0].is_text):
        return named, [] if any(column.is_bits for column in others) else others
    if not uncounted and len(numbers) < 2:
        return _spelt_words(texts) or numbers, []
    kept = [c for c in columns if c in numbers or any(map(c.is_like, numbers)) or _is_digit(c)]
    rival = _spelt_words(_without(texts, kept))
    return kept, rival if len(rival) > 1 or all(c.spellings and c.is_varied for c in rival) else []


def _is_digit(column: Column) -> bool:
    """Among positions, single letters may stand for 10, 11, ..."""
    return column.width == 1 and bool(column.spellings) and not column.apart


def _spelt_words(texts: Columns) -> Columns:
    """The columns of a series, or those that are alike, or the one with the fewest characters."""
    if series := [column for column in texts if column.heading and not column.apart]:
        return series
    if alike := [column for column in texts if any(map(column.is_like, texts))]:
        are_symbols = alike[0].width == 1 or not all(column.is_varied for column in alike)
        return [c for c in texts if c in alike or (are_symbols and not (c.is_distinct or c.apart))]
    if len(dna := [column for column in texts if column.holds("[ACGTU]{3,}")]) == 1:
        return dna
    return sorted(
        texts,
        key=lambda c: (c.is_label, not c.is_varied, not c.spellings, len(set("".join(c.cells)))),
    )[:1]


def _is_as_likely(rival: Columns, kept: Columns) -> bool:
    if any(column.is_word or column.is_text for column in kept) or _are_bits(kept):
        return False
    if kept[0].is_headed(WORDS) and len(kept) == 1:
        return len(rival) > 1
    return len(rival) >= sum(not column.numbers_rows for column in kept)


def _are_bits(columns: Columns) -> bool:
    width = sum(column.width for column in columns if column.is_bits)
    return width > max(2, sum(not column.is_bits for column in columns))


def _odd(columns: Columns) -> Columns:
    """The columns that stand out from the others, by their heading or by their cells."""
    has_series = 2 * sum(c.is_part and not c.apart for c in columns) >= len(columns)
    has_parts = 2 * sum(column.is_part for column in columns) >= len(columns)
    has_words, are_bits = any(column.is_word for column in columns), _are_bits(columns)

    def stands_out(column: Column) -> bool:
        if column.apart and (has_series and column.numbers_rows if column.is_part else has_parts):
            return True
        if (
            column.is_word
            or column.ragged
            or (column.is_part and not column.apart and column is not columns[0])
        ):
            return False
        if are_bits:
            is_count = column.width > 1 or (column.is_distinct and column.height > 2)
            return (
                has_words if column.is_bits else (has_words or is_count) and _holds_numbers(column)
            )
        if column.numbers_rows:
            return has_words or column.is_headed(WORDS) or _spoils_order(column, columns)
        if has_words and column.is_whole:
            return _spoils_order(column, columns) or _is_far_above(column, columns)
        is_unlike = column.is_bits or _is_far_above(column, columns)
        return is_unlike and column in (columns[0], columns[-1]) and _spoils_order(column, columns)

    return list(filter(stands_out, columns)) if len(columns) > 1 else []


def _holds_numbers(column: Column) -> bool:
    return column.is_whole and bool("".join(column.cells).strip("01"))


def _is_index(odd: Column, columns: Columns) -> bool:
    if _are_bits(columns):
        return not odd.is_bits and (odd.numbers_rows or (odd.apart and odd.is_distinct))
    return odd.numbers_rows


def _suspects(columns: Columns) -> Columns:
    """The columns that look like the rest, and yet could do no more than tell the rows apart."""
    if len(columns) < 2 or columns[0].height < 2 or _are_bits(columns):
        return []

    def is_suspect(column: Column) -> bool:
        if column.is_text:
            return column is columns[0]
        if column.numbers_rows or not column.is_whole:
            return column.numbers_rows
        if column.apart and not column.is_part:
            return True
        if not column.is_distinct or column not in (columns[0], columns[-1]):
            return False
        return _is_far_above(column, columns) or _spoils_order(column, columns)

    return sorted(filter(is_suspect, columns), key=lambda column: not column.numbers_rows)


def _unlike_edges(columns: Columns) -> Columns:
    """A first or last column of flags or counts, which --as may have no room for."""
    if len(columns) < 2 or columns[0].height < 2 or _are_bits(columns):
        return []
    return [
        edge
        for edge, beside in ((columns[-1], columns[-2]), (columns[0], columns[1]))
        if edge.is_whole and (edge.is_bits or beside.is_list or beside.width > edge.width + 1)
    ]


def _doubt(choice: Columns) -> Doubt | None:
    """An odd column stops the reading, unless it is headed as a part or evens out the weights."""
    odd = _odd(choice)
    unknown = [column for column in odd if not column.is_part]
    if unknown and not _evens_weights(unknown, choice):
        return Doubt(f"{unknown[0]} may or may not be a part of the words", "", COLUMNS_OR_SPEC)
    for column in [*odd, *_suspects(choice)][:1]:
        cause = f"{column} could be an index or a part of the words"
        return Doubt(cause, "it is kept", COLUMNS_OR_SPEC, slight=True)
    return None


def _evens_weights(odd: Columns, columns: Columns) -> bool:
    """Whether bits have one weight with these columns, and no one word accounts for it."""
    if not all(column.is_bits for column in odd):
        return False
    whole, own = ([row.count("1") for row in _rows(some)] for some in (columns, odd))
    is_bare = columns[0].place == 0 and columns[0].heading is None
    return len(set(whole)) == 1 and len(own) - max(map(own.count, own)) > (0 if is_bare else 1)


def _is_far_above(column: Column, columns: Columns) -> bool:
    others = _without(columns, [column])
    entries = [entry for row in _rows(others) for entry in cells(row)]
    if len(entries) < 2 * len(column.cells) or not all(map(WHOLE.fullmatch, entries)):
        return False
    return column.is_whole and min(map(int, column.cells)) > _FAR_ABOVE * max(map(int, entries))


def _spoils_order(column: Column, columns: Columns) -> bool:
    """Whether all rows rise without this column, and more than a stray one fails to with it."""
    others = list(map(cells, _rows(_without(columns, [column]))))
    falling = sum(not rises(cells(row)) for row in _rows(columns))
    return len(others[0]) > 1 and all(map(rises, others)) and falling > 1


def _rows(columns: Columns) -> Iterator[str]:
    return map(" ".join, zip(*(column.cells for column in columns), strict=True))
