"""Random codes, written in every form, read back as the same code or as a stated doubt."""

import json
import random
from itertools import product

import numpy as np
import pytest

from mcwc_search import InputError, InvalidError, Parameters

DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
CODES_A_FORM = 12


def random_code(rng, q_ary):
    """A greedy code of at least three words, in random order, that uses position 0."""
    while True:
        if q_ary:
            parts = [(1, rng.randint(3, 4))] * rng.randint(3, 6)
        else:
            parts = [(rng.randint(1, 3), rng.randint(5, 11)) for _ in range(rng.randint(1, 3))]
        weights, lengths = zip(*parts, strict=True)
        spec = Parameters(lengths, weights, rng.choice((2, 4)))
        words = []
        for _ in range(rng.choice((4, 30))):
            word = sorted(
                p for w, s in zip(weights, spec.spans, strict=True) for p in rng.sample(s, w)
            )
            if all(len(set(word) & set(other)) <= spec.overlap for other in words):
                words.append(word)
        if len(words) > 2 and spec.weight > 1 and any(0 in word for word in words):
            return spec, words


def bits(word, spec):
    return [int(position in word) for position in range(spec.length)]


def joined(cells, separator=""):
    return separator.join(map(str, cells))


NOTATIONS = {
    "supports": lambda word, spec: word,
    "supports from 1": lambda word, spec: [position + 1 for position in word],
    "bits": bits,
    "bit strings": lambda word, spec: [joined(bits(word, spec))],
    "integers": lambda word, spec: [int(joined(bits(word, spec)), 2)],
    "hex": lambda word, spec: [f"{int(joined(bits(word, spec)), 2):0{(spec.length + 3) // 4}x}"],
    "digits": lambda word, spec: [joined(DIGITS[position] for position in word)],
    "symbols": lambda word, spec: [position % spec.lengths[0] for position in word],
    "symbols of DNA": lambda word, spec: [joined("ACGT"[p % spec.lengths[0]] for p in word)],
    "symbols of colour": lambda word, spec: [
        ("blue", "green", "red", "yellow")[position % spec.lengths[0]] for position in word
    ],
}


def lines(rows, separator, form="{}", between="\n"):
    return between.join(form.format(joined(row, separator)) for row in rows)


def table(rows, rng):
    """A header and the rows, with a shuffled index, names and remarks in any of the places."""
    width, count = len(rows[0]), len(rows)
    start = rng.randint(0, 1)
    extras = [
        [
            rng.choice(("id", "No.", "Zeile", "entry")),
            *rng.sample(range(start, start + count), count),
        ],
        [rng.choice(("name", "Gene", "who")), *(f"Gene{k}x" for k in rng.sample(range(99), count))],
        [rng.choice(("remark", "state")), *rng.choices(("checked", "new"), k=count)],
    ]
    headings = [f"p{k + 1}" for k in range(width)] if width > 1 else ["word"]
    columns = [list(column) for column in zip(headings, *rows, strict=True)]
    for extra in rng.sample(extras, rng.randint(0, 3)):
        columns.insert(rng.choice((0, len(columns))), extra)
    return list(zip(*columns, strict=True))


def markdown(rows, rng):
    header, *body = table(rows, rng)
    return lines([header, ["---"] * len(header), *body], " | ", "| {} |")


def records(rows, rng):
    header, *body = table(rows, rng)
    return json.dumps([dict(zip(header, row, strict=True)) for row in body])


def literal(rows):
    return [row[0] for row in rows] if max(map(len, rows)) == 1 else rows


FORMS = {
    "plain": lambda rows, rng: lines(rows, rng.choice(" \t,;")),
    "labels": lambda rows, rng: lines([[f"B{k}:", *row] for k, row in enumerate(rows)], " "),
    "numbered": lambda rows, rng: lines([[k, *row] for k, row in enumerate(rows)], " "),
    "csv": lambda rows, rng: lines(table(rows, rng), rng.choice(",;\t")),
    "aligned": lambda rows, rng: lines(table(rows, rng), "  "),
    "markdown": markdown,
    "tabular": lambda rows, rng: (
        "\\begin{tabular}{ll}\n" + lines(table(rows, rng), " & ", "{} \\\\") + "\n\\end{tabular}"
    ),
    "records": records,
    "json": lambda rows, rng: json.dumps({"by": "me", "words": literal(rows)}),
    "python": lambda rows, rng: f"code = {literal(rows)}",
    "named": lambda rows, rng: str({f"w{k}": row for k, row in enumerate(literal(rows))}),
}
NUMBER_FORMS = {
    "numpy": lambda rows, rng: np.array2string(np.array(rows), threshold=10**6),
    "scalars": lambda rows, rng: str([[np.int64(cell) for cell in row] for row in rows]),
    "sage": lambda rows, rng: lines(rows, " ", "[{}]"),
    "gap": lambda rows, rng: f"rec( blocks := [ {lines(rows, ', ', '[ {} ]', ', ')} ] )",
    "magma": lambda rows, rng: "{@ " + lines(rows, ", ", "{{ {} }}", ",\n") + " @}",
    "mathematica": lambda rows, rng: "Out[2]= {" + lines(rows, ", ", "{{{}}}", ", ") + "}",
    "matlab": lambda rows, rng: f"C = [{lines(rows, ' ', between='; ')}];",
    "latex": lambda rows, rng: lines(rows, ", ", "$\\langle {} \\rangle$"),
}
CASES = [
    *product(FORMS, NOTATIONS),
    *product(NUMBER_FORMS, ("supports", "supports from 1", "bits", "symbols")),
]


def written(form, notation, damage=None):
    rng = random.Random(f"{form} {notation}")
    for _ in range(CODES_A_FORM):
        spec, words = random_code(rng, notation.startswith("symbols"))
        if damage:
            damage(words, spec, rng)
        rows = [NOTATIONS[notation](word, spec) for word in words]
        yield spec, words, (FORMS | NUMBER_FORMS)[form](rows, rng)


def names_a_flag(messages):
    return any("--as" in text or "--notation" in text or "--skip" in text for text in messages)


def same_code(found, words, notation):
    """Letters do not show which of them the alphabet lacks, so only their pattern must agree."""
    found, words = found.code.words, np.array(words)
    if "of" not in notation or found.shape != words.shape:
        return found.tolist() == words.tolist()
    return ((found[:, None] == found) == (words[:, None] == words)).all()


@pytest.mark.slow
@pytest.mark.parametrize(("form", "notation"), CASES)
def test_a_code_reads_back_as_itself_or_as_a_doubt(read, form, notation):
    read_outright = 0
    for spec, words, text in written(form, notation):
        for claim in (spec, None):
            try:
                same = same_code(read(text, claim), words, notation)
            except InputError as error:
                assert names_a_flag([str(error)]), text
            except InvalidError:
                assert not claim and names_a_flag(read.notes), text
            else:
                assert same or names_a_flag(read.notes), text
                read_outright += same and bool(claim)
    assert read_outright >= CODES_A_FORM - 2


def repeat_a_word(words, spec, rng):
    words.insert(rng.randrange(len(words) + 1), rng.choice(words))


def drop_a_position(words, spec, rng):
    place = rng.randrange(len(words))
    words[place] = words[place][:-1]


@pytest.mark.slow
@pytest.mark.parametrize("damage", [repeat_a_word, drop_a_position])
@pytest.mark.parametrize("notation", NOTATIONS)
def test_a_damaged_code_is_invalid(read, notation, damage):
    ragged = damage is drop_a_position and notation.startswith(("supports", "symbols"))
    for form in ("plain", "labels", "json", "python") + (() if ragged else ("csv", "records")):
        invalid = 0
        for spec, _, text in written(form, notation, damage):
            with pytest.raises((InvalidError, InputError)) as raised:
                read(text, spec)
            invalid += raised.type is InvalidError
        assert invalid >= CODES_A_FORM - 2, form
