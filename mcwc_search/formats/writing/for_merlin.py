"""What MERlin needs of a codebook, as the class `Codebook` in its source reads one.

It gives the file to pandas as a plain CSV. The column `name` must hold text, a column `id` may
stand beside it, and every other column is taken for a bit. If the first line has the word
`version`, it reads the older layout of `formats/merlin.py` instead, and ignores further columns.
"""

import re
from dataclasses import replace

from mcwc_search.formats import merlin
from mcwc_search.formats.headings import bare_heading
from mcwc_search.formats.labels import HEADER, Labels, Wording

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
# pandas reads each of these as a missing value.
_MISSING_VALUES = {"", "NA", "N/A", "n/a", "nan", "NaN", "None", "null", "NULL"}
_OLDER_HEADINGS = {"name", "id", "barcode"}


def plain_labels(labels: Labels) -> Labels:
    """The labels with only the names, any column `id`, and a column for each bit."""
    columns = _kept_columns(labels)
    bit_headings = labels.bit_headings
    if len(bit_headings) == 1:
        bit_headings = merlin.bit_names(labels.wording.lines_above.get(HEADER, ()))
    return replace(
        labels,
        rows=[[row[column] for column in columns] for row in labels.rows],
        headings=["name", "id"][: len(columns)],
        name_column=0,
        bits_place=len(columns),
        bit_headings=[heading.strip() for heading in bit_headings],
        wording=Wording(),
    )


def _kept_columns(labels: Labels) -> list[int]:
    id_columns = [
        column
        for column, heading in enumerate(labels.headings)
        if bare_heading(heading).lower() == "id" and column != labels.name_column
    ]
    return [labels.name_column, *id_columns[:1]]


def left_out(labels: Labels) -> list[str]:
    """A sentence on what `plain_labels` drops, if it drops anything."""
    kept = _kept_columns(labels)
    others = [heading for column, heading in enumerate(labels.headings) if column not in kept]
    dropped = [f"further columns ({', '.join(others)[:60]})"] if others else []
    if labels.wording.has_comments:
        dropped.append("comments")
    return [f"{' and '.join(dropped)} are left out, since MERlin takes none"] if dropped else []


def warnings(labels: Labels, delimiter: str) -> list[str]:
    """A sentence on each reason why MERlin would fail on this matrix, or misread it."""
    found = []
    if faults := _faults_of_layout(labels, delimiter):
        found.append(
            f"MERlin cannot read this book, since {', and '.join(faults)}; "
            "--format merlin writes one that it can"
        )
    names = labels.names
    if names and all(map(_NUMBER.fullmatch, names)):
        found.append("MERlin fails on names that are all numbers: put a letter before each")
    elif missing := _MISSING_VALUES.intersection(names):
        found.append(f"MERlin fails on the name {min(missing)!r}, which it takes for a gap")
    return found


def _faults_of_layout(labels: Labels, delimiter: str) -> list[str]:
    faults = [] if delimiter == "," else ["it takes only commas between the cells"]
    wording = labels.wording
    top_lines = wording.lines_above.get(HEADER, ())
    is_older_layout = merlin.opens_with_preamble(top_lines)
    preamble_lines = merlin.PREAMBLE_LINES if is_older_layout else 0
    if sum(map(len, wording.lines_above.values())) > preamble_lines or wording.remarks:
        faults.append("it knows no comments or titles")

    if is_older_layout:
        headings = {heading.strip() for heading in [*labels.headings, *labels.bit_headings]}
        if not headings >= _OLDER_HEADINGS:
            faults.append("its older layout needs the columns name, id and barcode")
        return faults

    if labels.headings[labels.name_column] != "name":
        faults.append("it needs the heading name over the names")
    if len(labels.bit_headings) == 1:
        faults.append("it needs a column for each bit")
    further_headings = [
        heading or "with no heading"
        for column, heading in enumerate(labels.headings)
        if column != labels.name_column and heading != "id"
    ]
    if further_headings:
        faults.append(
            f"it takes each further column for a bit ({', '.join(further_headings)[:60]})"
        )
    return faults
