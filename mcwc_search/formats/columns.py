"""Which columns of a table hold the words, and which hold an index, a name or a remark."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from mcwc_search.formats.column_kinds import INDEX, REMARK, WHOLE, WORDS, Column, columns_of
from mcwc_search.formats.request import AS_SPEC, Doubt, Table
from mcwc_search.formats.rows import Rows, are_bits, cells, rises, tidy

Cells = Callable[[], Iterable[Sequence[str]]]

# Each doubtful column costs one more pass over the file if the likelier layouts do not fit.
_DOUBTFUL_COLUMNS = 4
# Numbers over so many times all the others may be ids. Less finds more, and doubts more codes.
_FAR_ABOVE = 3
_TICKS = {"1", "x", "X", "\u2713"}


def layouts(
    rows: Rows, table: Cells, headings: Sequence[str] | None = None, may_be_title: bool = False
) -> Iterator[Rows]:
    """The likeliest choice of columns, and then the others, for stated parameters to pick from.

    `table` gives the cells of each row. `rows` holds them all together, and what the format says.
    If the headings may be a title, like "Constant weight code", they alone rule out no column.
    """
    columns = columns_of(islice(table(), len(rows.sample)), headings, len(rows))
    if ticked := _ticked_places(columns):
        yield from layouts(*_with_ticks_as_bits(rows, table, ticked), headings)
        return
    if may_be_title and _headings_say_nothing(columns):
        columns = [replace(column, heading=None, apart=False) for column in columns]
    data = _data_columns(columns, may_be_title)
    doubtful = _doubtful(data)

    def without(dropped: list[Column], doubts: tuple[Doubt, ...] = ()) -> Rows:
        aside = [c for c in columns if c not in data or c in dropped]
        aside = [column for column in aside if column.heading or any(column.cells)]
        places = {column.place for column in aside}
        held = [
            place for place in range(columns[-1].place + 1 if columns else 0) if place not in places
        ]
        chosen = replace(
            rows, table=Table(table, headings or (), held), doubts=rows.doubts + doubts
        )
        if not aside:
            return chosen
        kept = (" ".join([c for i, c in enumerate(row) if i not in places]) for row in table())
        notes = tuple(f"{column} is taken as {_role(column)}" for column in aside)
        return replace(chosen, texts=tidy(list(kept)), notes=rows.notes + notes)

    if not doubtful:
        yield without([])
        return
    first = doubtful[0]
    cause = f"{first} could be an index or a part of the words"
    indexes = _likely_indexes(first, data)
    if indexes:
        yield without(indexes, (Doubt(cause, "it is left out", AS_SPEC, first.is_headed(WORDS)),))
        yield without([])
    else:
        stands_out = [column for column in data if column.apart] == [first] and first.is_distinct
        yield without([], (Doubt(cause, "it is kept", AS_SPEC, slight=not stands_out),))
    if indexes != [first]:
        yield without([first])
    for column in doubtful[1:]:
        yield without([column])
    if 1 < len(doubtful) < len(data):
        yield without(doubtful)


def _ticked_places(columns: list[Column]) -> set[int]:
    """The columns of a spreadsheet that has a tick for each one and a blank for each zero."""
    series = [column for column in columns if not (column.apart or column.is_distinct)]
    found = {cell for column in series for cell in column.cells}
    varying = sum(len(set(column.cells)) == 2 for column in series)
    if len(found) == 2 and "" in found and found & _TICKS and varying > 1:
        return {column.place for column in series}
    return set()


def _with_ticks_as_bits(rows: Rows, table: Cells, places: set[int]) -> tuple[Rows, Cells]:
    bits = dict.fromkeys(_TICKS, "1") | {"": "0"}
    filled = [
        [bits.get(cell.strip(), cell) if i in places else cell for i, cell in enumerate(row)]
        for row in table()
    ]
    notes = (*rows.notes, "blank cells are taken as zeros")
    return replace(rows, texts=tidy(list(map(" ".join, filled))), notes=notes), lambda: filled


def _headings_say_nothing(columns: list[Column]) -> bool:
    """Whether words like "Good code" stand over numbers alone, with no series and no id first."""
    over_numbers = all(column.apart and not column.is_text for column in columns)
    return over_numbers and not any(column.is_headed(INDEX) for column in columns[:1])


def _data_columns(columns: list[Column], may_be_title: bool) -> list[Column]:
    """The columns that may hold the words. If that leaves none, or just an index, all may."""
    data = _word_columns([c for c in columns if not _is_surely_aside(c, columns, may_be_title)])
    only_an_index = len(data) == 1 and data[0].numbers_rows
    if not data or (only_an_index and not all(column.numbers_rows for column in columns)):
        return [column for column in columns if any(column.cells)]
    return data


def _is_surely_aside(column: Column, columns: list[Column], may_be_title: bool) -> bool:
    if may_be_title and column.heading and not (column.is_text or column.numbers_rows):
        return False
    if not any(column.cells) or column.is_headed(REMARK):
        return True
    if column.numbers_rows and any(other.holds_lists for other in columns):
        return True
    is_first_and_unnamed = column.place == 0 and not column.heading
    return column.is_headed(INDEX) and (column.is_distinct or is_first_and_unnamed)


def _word_columns(columns: list[Column]) -> list[Column]:
    """Numbers if there are any beside an index, and otherwise letters or names of symbols."""
    numeric = [column for column in columns if not column.is_text]
    if bits := _bit_columns(numeric):
        return bits
    named = [column for column in columns if column.is_headed(WORDS)]
    if len(named) == 1 and all(c.apart for c in columns) and _holds_whole_words(named[0], numeric):
        return named
    if len(numeric) > 1 or not all(column.numbers_rows for column in numeric):
        # Among positions, a column of single letters may stand for 10, 11, ...
        return [c for c in columns if c in numeric or (c.is_letters and not c.apart)]
    texts = [column for column in columns if column.is_text]
    return _symbol_columns(texts) or numeric


def _holds_whole_words(named: Column, numeric: list[Column]) -> bool:
    """Whether a column headed like `barcode` needs none of the numbers beside it."""
    others = [column for column in numeric if column is not named]
    if named.holds_bit_strings and not any(column.holds_bit_strings for column in others):
        return True
    beside_an_index = all(column.numbers_rows for column in others) and not named.numbers_rows
    return beside_an_index or named.holds_lists


def _bit_columns(columns: list[Column]) -> list[Column]:
    """The columns of bits, if there are enough of them and any other can only be an index."""
    bits = [column for column in columns if are_bits([cells(" ".join(column.cells))])]
    others = [column for column in columns if column not in bits]
    width = sum(len(column.cells[0]) for column in bits)
    if width < 3 or any(len(column.cells[0]) == 2 for column in bits) or len(others) >= width:
        return []
    if all(column.apart and column.is_distinct and column.height > 2 for column in others):
        return bits
    return bits if len(others) == 1 and others[0].numbers_rows else []


def _symbol_columns(columns: list[Column]) -> list[Column]:
    """The columns that draw on a common alphabet, or else the one with the fewest characters."""
    if series := [column for column in columns if column.heading and not column.apart]:
        return series
    uses = Counter(cell for column in columns for cell in set(column.cells))
    shared = [c for c in columns if any(uses[cell] > 1 for cell in c.cells)]
    if shared:
        return [c for c in columns if c in shared or not c.is_distinct or c.is_letters]
    if all(column.is_letters for column in columns):
        return columns
    return [min(columns, key=lambda c: (len(set(map(len, c.cells))), len(set("".join(c.cells)))))]


def _doubtful(data: list[Column]) -> list[Column]:
    """The columns that may not belong, the likeliest first."""
    if len(data) < 2:
        return []
    odd = [column for column in data if column.apart]
    if 2 * len(odd) > len(data):
        odd = [column for column in odd if column.is_distinct or column.is_named_aside]
    only_bits = are_bits(cells(" ".join(column.cells)) for column in data)
    counting = [c for c in data if c.numbers_rows and (c.place == 0 or not only_bits)]
    letters = [column for column in data if column.is_text and column.is_distinct]
    identifying = [column for column in (data[0], data[-1]) if _may_identify(column, data)]
    found = dict.fromkeys([*odd, *counting, *letters, *identifying])
    inner = set(data[1:-1])
    order = sorted(
        found, key=lambda c: (not c.apart, not c.numbers_rows, not c.is_named_aside, c in inner)
    )
    return order[:_DOUBTFUL_COLUMNS]


def _may_identify(suspect: Column, data: list[Column]) -> bool:
    """Whether distinct numbers stand beside bits, out of order, or far above all the others."""
    if not suspect.is_distinct or suspect.height < 2 or are_bits([suspect.cells]):
        return False
    others = [cell for column in data if column is not suspect for cell in column.cells]
    if not all(map(WHOLE.fullmatch, suspect.cells)):
        return False
    if are_bits([others]) and len("".join(others)) > 2 * len(suspect.cells):
        return True
    if len(data) < 3 or not all(map(WHOLE.fullmatch, others)):
        return False
    far_above = min(map(int, suspect.cells)) > _FAR_ABOVE * max(map(int, others))
    return far_above or _spoils_order(suspect, data)


def _likely_indexes(first: Column, data: list[Column]) -> list[Column]:
    """The columns that number the rows, if their headings or the order in a row set them apart."""
    if not first.numbers_rows:
        return []
    apart = [column for column in data if column.apart]
    if apart and len(data) - len(apart) > 1 and all(column.numbers_rows for column in apart):
        return apart
    is_likely = first.is_headed(WORDS) or (len(data) > 2 and _spoils_order(first, data))
    return [first] if is_likely else []


def _spoils_order(suspect: Column, data: list[Column]) -> bool:
    """Whether all rows rise without this column, and more than a stray one fails to with it."""
    others = zip(*(column.cells for column in data if column is not suspect), strict=True)
    whole = zip(*(column.cells for column in data), strict=True)
    return all(map(rises, others)) and sum(not rises(row) for row in whole) > 1


def _role(column: Column) -> str:
    if not any(column.cells):
        return "empty"
    if column.is_text or column.is_headed(REMARK):
        return "names or remarks"
    return "the words' numbers" if column.is_distinct else "no part of the words"
