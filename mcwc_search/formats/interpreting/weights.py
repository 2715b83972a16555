"""Reading a column of weights, in whichever way its numbers are written."""

import math
import re
from collections.abc import Sequence

from mcwc_search.core import files
from mcwc_search.core.errors import InputError
from mcwc_search.formats.headings import bare_heading
from mcwc_search.formats.labels import Labels
from mcwc_search.formats.rows import is_gap

_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
# Under each decimal mark, the numbers that can be written. The other mark may group thousands.
_NUMBER_FORMS = {
    decimal_mark: re.compile(
        rf"[-+]?(?:(?:[1-9][0-9]{{0,2}}(?:[ '{other_mark}][0-9]{{3}})+|[0-9]+)"
        rf"(?:[{decimal_mark}][0-9]*)?|[{decimal_mark}][0-9]+){_EXPONENT}"
    )
    for decimal_mark, other_mark in (".,", ",.")
}
# Typesetting has its own minus sign and apostrophe.
_TO_ASCII = str.maketrans("\u2212\u2019", "-'")


def parse_weights(cells: Sequence[str], places: Sequence[str], notes: list[str]) -> list[float]:
    """The number in each cell. `places` says how a message speaks of each cell's row.

    The whole column has one decimal mark. It is a point, unless more cells make sense with a comma.

    >>> parse_weights(["1.200,5", "0,25"], ["line 1", "line 2"], [])
    [1200.5, 0.25]
    """
    numbers = [files.with_plain_spaces(cell).translate(_TO_ASCII).strip() for cell in cells]
    # Shares in per cent are as good as any other unit, but only if all the weights have it.
    if all(number.endswith("%") for number in numbers if number not in ("0", "")):
        numbers = [number.removesuffix("%").strip() for number in numbers]
    readable = {
        mark: sum(bool(form.fullmatch(number)) for number in numbers)
        for mark, form in _NUMBER_FORMS.items()
    }
    decimal_mark = "," if readable[","] > readable["."] else "."
    weights = [
        _weight(number, decimal_mark, place) for number, place in zip(numbers, places, strict=True)
    ]

    fits_both_marks = readable[","] == readable["."]
    doubtful = [index for index, number in enumerate(numbers) if "," in number or "." in number]
    if fits_both_marks and doubtful:
        index = doubtful[0]
        notes.append(
            f"the weight {numbers[index]} of {places[index]} is read as {weights[index]:.12g}; if "
            "that is wrong, write the weights with a decimal point and no marks between thousands"
        )
    return weights


def weights_in_book(
    labels: Labels, heading: str, wanted: set[str], notes: list[str]
) -> dict[str, float]:
    """The weights that a given book has under this heading, for those of the `wanted` names."""
    headings = [bare_heading(own).casefold() for own in labels.headings]
    if heading.casefold() not in headings:
        return {}
    column = headings.index(heading.casefold())
    cells = {
        name: row[column]
        for name, row in zip(labels.names, labels.rows, strict=True)
        if name in wanted and not is_gap(row[column].strip())
    }
    places = [f"the row of {name[:40]}" for name in cells]
    return dict(zip(cells, parse_weights(list(cells.values()), places, notes), strict=True))


def _weight(number: str, decimal_mark: str, place: str) -> float:
    if is_gap(number):
        raise InputError(f"{place} has no weight: write a number, or 0")
    if not _NUMBER_FORMS[decimal_mark].fullmatch(number):
        raise InputError(f"{place} has the weight {number!r:.40}, which is no number like the rest")
    group_marks = " ',.".replace(decimal_mark, "")
    ungrouped = number.translate(str.maketrans("", "", group_marks))
    weight = float(ungrouped.replace(decimal_mark, "."))
    if weight < 0:
        raise InputError(f"{place} has the negative weight {number:.40}")
    if math.isinf(weight):
        raise InputError(f"{place} has the weight {number:.40}, which is too large")
    return weight
