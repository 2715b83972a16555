"""A model for other people's solvers, with a header that says which code a solution stands for.

docs/solvers.md describes the header. It names no encoding, so one reader serves every model.
"""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from mcwc_search.core import files, limits, records
from mcwc_search.core.code import Code
from mcwc_search.core.compact.orbits import on_supports, orbit
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycle_notation, parse_cycles
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.solvers import cnf, cpsat
from mcwc_search.engines.solvers.constraints import Constraints

OPENING = "mcwc-search model, format 1"
_MOST_DIGITS = 18
ModelWord = tuple[int, ...]


@dataclass(frozen=True)
class BaseWord:
    """The positions `fixed`, and each position of `optional` whose variable is true.

    The word is in the code if the variable `used` is true, and always if there is none.
    """

    fixed: Sequence[int] = ()
    optional: Mapping[int, int] = field(default_factory=dict)
    used: int | None = None

    def support(self, true: Collection[int]) -> ModelWord:
        chosen = [position for position, variable in self.optional.items() if variable in true]
        return tuple(sorted([*self.fixed, *chosen]))


@dataclass(frozen=True)
class ReadOut:
    """A solution stands for the `given` words and the orbits of its base words: `size` or more.

    The group is that of the `generators`. It does not act on the given words.

    >>> words = [BaseWord([0, 1], used=1), BaseWord([0], {2: 3, 3: 4}, used=2)]
    >>> read_out = ReadOut(Parameters.parse("A(4,4,2)"), 2, words, [(1, 2, 3, 0)])
    >>> read_out.code({2, 3}).words.tolist()
    [[0, 2], [1, 3]]
    """

    parameters: Parameters
    size: int
    base_words: Sequence[BaseWord]
    generators: Sequence[Permutation] = ()
    given: Sequence[Sequence[int]] = ()
    square: SquareSpec | None = None

    def code(self, true: Collection[int]) -> Code:
        """The code of the solution with these true variables. The checker has yet to see it."""
        words = [tuple(word) for word in self.given]
        for base in self.base_words:
            if base.used is None or base.used in true:
                words += orbit(
                    base.support(true), on_supports(self.generators), limits.LISTED_WORDS
                )
                limits.require_within("words of a solution", len(words), limits.LISTED_WORDS)
        if len(words) < self.size:
            raise InvalidError(
                f"the solution has {len(words)} words, and the model asks for {self.size}"
            )
        return Code.from_supports(self.parameters, words)


@dataclass(frozen=True)
class Model:
    """Named groups of constraints on the variables 1..`variables`. The notes are for people."""

    variables: int
    groups: Mapping[str, Constraints]
    read_out: ReadOut
    notes: Sequence[str] = ()


def write_model(model: Model, path: Path, engine: str, command: str) -> None:
    """CP-SAT's text form for that engine, and DIMACS for any other. `command` makes it again."""
    form = cpsat.text if engine == "cpsat" else cnf.dimacs
    lines = form(model.variables, model.groups, _header(model, command))
    with files.atomic_writer(path) as file:
        file.writelines(line.encode() for line in lines)


def _header(model: Model, command: str) -> Iterator[str]:
    read_out = model.read_out
    yield OPENING
    yield f"made by: {' '.join(command.splitlines())}"
    yield from (f"note: {note}" for note in model.notes)
    yield f"parameters: {read_out.parameters}"
    if read_out.square:
        yield f"square: {json.dumps(records.square_json(read_out.square))}"
    yield f"size: {read_out.size}"
    yield from (f"generator: {cycle_notation(generator)}" for generator in read_out.generators)
    yield from (f"given: {' '.join(map(str, word))}" for word in read_out.given)
    for word in read_out.base_words:
        terms = [*map(str, word.fixed), *(f"{p}={x}" for p, x in word.optional.items())]
        if word.used is not None:
            terms += ["if", str(word.used)]
        yield f"word: {' '.join(terms)}"


def read_header(comments: Sequence[str]) -> ReadOut:
    """The read-out in a model's comments. Comments of any other kind are passed over."""
    if OPENING not in comments:
        raise InputError(
            f"it lacks the comment {OPENING!r}, so nothing says which code a solution stands for; "
            "write the model with --dump-model"
        )
    entries: dict[str, list[str]] = defaultdict(list)
    for comment in comments:
        key, _, value = comment.partition(":")
        entries[key].append(value.strip())
    for key in ("parameters", "size"):
        if len(entries[key]) != 1:
            raise InputError(
                f"the header must have one line for the {key}, not {len(entries[key])}"
            )
    parameters = Parameters.parse(entries["parameters"][0])
    images = parameters.length * len(entries["generator"])
    limits.require_within("images of the generators", images, limits.FILE_POSITIONS)
    squares = [records.read_square(records.parse(text)) for text in entries["square"]]
    return ReadOut(
        parameters,
        _number(entries["size"][0]),
        [_base_word(text, parameters.length) for text in entries["word"]],
        [parse_cycles(text, parameters.length) for text in entries["generator"]],
        [list(map(_number, text.split())) for text in entries["given"]],
        squares[0] if squares else None,
    )


def _base_word(text: str, length: int) -> BaseWord:
    """Read positions, then terms position=variable, then perhaps "if" and a variable."""
    terms, conditional, used = text.partition("if")
    fixed, optional = [], {}
    for term in terms.split():
        position, equals, variable = term.partition("=")
        if _number(position) >= length:
            raise InputError(f"a word of the header has position {position}, past {length - 1}")
        if equals:
            optional[int(position)] = _number(variable)
        else:
            fixed.append(int(position))
    return BaseWord(fixed, optional, _number(used.strip()) if conditional else None)


def _number(text: str) -> int:
    if not text.isdecimal() or len(text) > _MOST_DIGITS:
        raise InputError(f"the header has {text[:40]!r} where a whole number is due")
    return int(text)
