"""Writing a model as a file for other people's solvers, and reading the header of such a file.

The header is a series of comments. It holds the *read-out*, which says what code a solution stands
for. The read-out does not depend on how the constraints are encoded, so one reader serves all our
models. docs/solvers.md describes the header.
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
from mcwc_search.core.holes import HoleType, require_fit
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycle_notation, parse_cycles
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.solvers import cnf, cpsat
from mcwc_search.engines.solvers.constraints import Constraints

OPENING = "mcwc-search model, format 1"
_MOST_DIGITS = 18


@dataclass(frozen=True)
class BaseWord:
    """A word whose positions depend on the solution.

    Attributes:
        fixed: The positions that the word always has.
        optional: A map from each other possible position to the variable that puts it in the word.
        used: The variable that puts the word in the code, or None if it is always there.
    """

    fixed: Sequence[int] = ()
    optional: Mapping[int, int] = field(default_factory=dict)
    used: int | None = None

    def is_used(self, true_variables: Collection[int]) -> bool:
        return self.used is None or self.used in true_variables

    def support(self, true_variables: Collection[int]) -> tuple[int, ...]:
        chosen = [
            position for position, variable in self.optional.items() if variable in true_variables
        ]
        return tuple(sorted([*self.fixed, *chosen]))


@dataclass(frozen=True)
class ReadOut:
    """How to turn a solution of a model into a code.

    Attributes:
        parameters: The parameters of the code.
        size: Every solution gives at least this many words.
        base_words: Each one that the solution uses stands for its whole orbit.
        generators: The generators of the group under which those orbits are taken.
        given: Words that are in the code whatever the solution. The group does not act on them.
        square: The square that the code must be, if any.
        holes: The holes that the code must have, if any.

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
    holes: HoleType | None = None

    def code(self, true_variables: Collection[int]) -> Code:
        """The code that this solution stands for. The caller must still check it."""
        words = [tuple(word) for word in self.given]
        for base in self.base_words:
            if base.is_used(true_variables):
                support = base.support(true_variables)
                words += orbit(support, on_supports(self.generators), limits.LISTED_WORDS)
                limits.require_within("words of a solution", len(words), limits.LISTED_WORDS)
        if len(words) < self.size:
            raise InvalidError(
                f"the solution has {len(words)} words, and the model asks for {self.size}"
            )
        return Code.from_supports(self.parameters, words)


@dataclass(frozen=True)
class Model:
    """A problem for a solver.

    Attributes:
        variables: The number of Boolean variables, which are numbered from 1.
        groups: The constraints, by the name of their group.
        read_out: How to turn a solution into a code.
        notes: Remarks for a person who reads the file.
    """

    variables: int
    groups: Mapping[str, Constraints]
    read_out: ReadOut
    notes: Sequence[str] = ()


def write_model(model: Model, path: Path, engine: str, command: str) -> None:
    """Write the model in CP-SAT's text format for the engine "cpsat", and as DIMACS for any other.

    The header records `command`, the command line that writes the file again.
    """
    to_lines = cpsat.text if engine == "cpsat" else cnf.dimacs
    lines = to_lines(model.variables, model.groups, _header(model, command))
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
    if read_out.holes:
        yield f"holes: {read_out.holes}"
    yield f"size: {read_out.size}"
    yield from (f"generator: {cycle_notation(generator)}" for generator in read_out.generators)
    yield from (f"given: {' '.join(map(str, word))}" for word in read_out.given)
    for word in read_out.base_words:
        terms = [str(position) for position in word.fixed]
        terms += [f"{position}={variable}" for position, variable in word.optional.items()]
        if word.used is not None:
            terms += ["if", str(word.used)]
        yield f"word: {' '.join(terms)}"


def read_header(comments: Sequence[str]) -> ReadOut:
    """The read-out that a model's comments hold. Any other comments are ignored."""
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
    # Each generator is expanded to the image of every position, however short its line is.
    images = parameters.length * len(entries["generator"])
    limits.require_within("images of the generators", images, limits.FILE_POSITIONS)
    squares = [records.read_square(records.parse(text)) for text in entries["square"]]
    if len(entries["holes"]) > 1:
        raise InputError("the header has more than one line for the holes")
    holes = HoleType.parse(entries["holes"][0]) if entries["holes"] else None
    if holes:
        require_fit(parameters, holes)
    return ReadOut(
        parameters=parameters,
        size=_number(entries["size"][0]),
        base_words=[_base_word(text, parameters.length) for text in entries["word"]],
        generators=[parse_cycles(text, parameters.length) for text in entries["generator"]],
        given=[list(map(_number, text.split())) for text in entries["given"]],
        square=squares[0] if squares else None,
        holes=holes,
    )


def _base_word(text: str, length: int) -> BaseWord:
    """Read fixed positions and terms position=variable, and then perhaps "if" and a variable.

    >>> _base_word("0 1 5=11 6=12 if 3", length=10)
    BaseWord(fixed=[0, 1], optional={5: 11, 6: 12}, used=3)
    """
    terms, has_condition, condition = text.partition("if")
    fixed = []
    optional = {}
    for term in terms.split():
        position_text, has_variable, variable_text = term.partition("=")
        position = _number(position_text)
        if position >= length:
            raise InputError(
                f"a word of the header has position {position}, but the last is {length - 1}"
            )
        if has_variable:
            optional[position] = _number(variable_text)
        else:
            fixed.append(position)
    used = _number(condition.strip()) if has_condition else None
    return BaseWord(fixed, optional, used)


def _number(text: str) -> int:
    if not text.isdecimal() or len(text) > _MOST_DIGITS:
        raise InputError(f"the header has {text[:40]!r} where a whole number should be")
    return int(text)
