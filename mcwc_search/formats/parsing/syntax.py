"""One parser for the lists of Python, Sage, GAP, Magma, Mathematica, MATLAB, R and LaTeX.

They differ in their brackets and separators, which carry no meaning here. The text becomes a tree
of `Bracket`, `Flat` and `Atom`. Nothing is evaluated.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError


class Atom(NamedTuple):
    """A single token. Its `kind` is "number", "name", "string", "group" or "bar"."""

    kind: str
    text: str
    line: int


class Flat(NamedTuple):
    """A bracket that holds only numbers. It is one token, as there may be a million of them."""

    text: str
    line: int


@dataclass(slots=True)
class Bracket:
    """Any other bracket. The whole file is one too."""

    name: str
    """The function that is named in front of it, if any. Such a bracket is a *call*."""
    line: int
    items: list["SyntaxNode"] = field(default_factory=list)
    keys: dict[int, str] = field(default_factory=dict)
    """The names of the items that have one, by their place: `blocks` in `rec(blocks := ...)`."""

    @property
    def is_record(self) -> bool:
        """Whether it has items, and each of them has a key."""
        return bool(self.keys) and len(self.keys) == len(self.items)


SyntaxNode = Atom | Flat | Bracket

MOST_ITEMS = 3 * limits.FILE_LINES
"""The limit on the tokens of a file. Each costs a step of Python and some memory."""

_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}
_ANGLES = {
    "\\langle": "<",
    "\\rangle": ">",
    "\u27e8": "<",
    "\u27e9": ">",
    "\u3008": "<",
    "\u3009": ">",
}
# GAP wraps a long line with a backslash, even within a number. LaTeX ends a row with two.
_WRAPPED_LINE = re.compile(r"\\(?<!\\\\)\n(\w*)")
# Outside a dictionary, 1:3 is a range of MATLAB or R, and no key.
_COLON_RANGE = re.compile(r"\d+ *: *\d+")

# Whole numbers and floats with their separators. Two dots in a row make a range, and end this.
_NUMBERS = r"[\d\s,;|]*+(?:\.(?!\.)(?:\d*+[eE][+-]?\d)?[\d\s,;|]*+)*+"
# All that is no part of any list.
_LAYOUT = (
    r"\(\*(?s:.*?)\*\)|/\*(?s:.*?)\*/",  # the comments of Mathematica, and of C and Magma
    r"(?:Out|In) ?\[\d+\](?::?=|:)?|sage:|gap>|>>>",  # prompts
    r"\\(?:begin|end)(?:\{[^{}\n]*\})+",  # LaTeX's environments
    r"\\(?:left|right|q?quad|hline|allowbreak|[bB]ig+[lr]?)\b",  # LaTeX's sizes and spaces
    r"\\[,;:! \\\[\]]|\\(?=[{}])",  # LaTeX's short commands
    r"[@~]",  # Magma's {@ ... @}, and LaTeX's tie
    r"(?:local|return) +[A-Za-z_][\w, ]*(?=[;\n]|\Z)",  # GAP's "local a, b;" and "return code;"
    r"(?:return|and|var|let|const|static|int|uint\d+_t)\b(?!\s*:?=)",  # keywords, unless assigned
    r"\.(?=[\s$]|\Z)",  # the full stop after a list in a paper
)
# A group is one token, since the commas between its cycles have a meaning.
_CYCLES = r"(?:\([\d\s,]*+\)|[\s,])*+"
_GROUPS = (
    rf"Group\s*\(\s*(?:\[{_CYCLES}\]|{_CYCLES})\s*\)",
    rf"PermutationGroup\(\[(?:\[{_CYCLES}\]|[\s,])*+\], *domain=list\(range\(\d+\)\)\)",
)
# The first kind of token that matches is taken.
_TOKENS = {
    "flat": rf"\[{_NUMBERS}\]|\({_NUMBERS}\)|\{{{_NUMBERS}\}}|<{_NUMBERS}>",
    "layout": "|".join(_LAYOUT),
    "range": r"[\[{]\s*\d{1,15}\s*(?:,\s*\d{1,15}\s*)?\.\.\s*\d{1,15}\s*[\]}]",
    # A string or a number before ":", "->" or "=>", or a name like C[1] before an assignment.
    "key": r"""(?:"[^"\n]*"|'[^'\n]*'|\d+)\s*(?::(?!=)|->|=>)"""
    r"|\\?[A-Za-z_][\w.]*+(?:\[\d*\]|\{\w+\})*\s*(?::=|<-|->|[:=])",
    "string": r""""[^"\n]*"|'[^'\n]*'""",
    "number": r"0[xb][\da-fA-F]+\b|\d+(?:\.\d*)?(?:[eE][+-]?\d+)?(?![\w.])",
    "group": "|".join(_GROUPS),
    "open": r"(?:[A-Za-z_][\w.]*+(?: (?=<))?)?[\[({<]",
    "name": r"[A-Za-z_][\w.]*",
    "close": r"[\])}>]",
    "bar": r"\|",
    "end": r"\Z",
    "stray": r"\S{1,40}",
}
_SEPARATORS = r"[\s,;&$]*+"
_TOKEN = re.compile(
    _SEPARATORS + "(?:" + "|".join(f"(?P<{kind}>{form})" for kind, form in _TOKENS.items()) + ")"
)


def parse(text: str) -> Bracket:
    """The whole text as one bracket.

    >>> parse("code := Set([[1, 2], [3 .. 5]]);").items[0].items[0].items
    [Flat(text='1, 2', line=1), Flat(text='3 4 5', line=1)]
    """
    text = _with_plain_brackets(text)
    tree = _TreeBuilder()
    line, counted_up_to = 1, 0
    for token_count, match in enumerate(_TOKEN.finditer(text)):
        kind = str(match.lastgroup)
        token, start = match[kind], match.start(kind)
        line += text.count("\n", counted_up_to, start)
        counted_up_to = start
        # Nearly all tokens of a large file are flat, so they take the shortest way.
        if kind == "flat":
            tree.bracket.items.append(Flat(token[1:-1], line))
            continue
        limits.require_within("items of nested lists", token_count, MOST_ITEMS)
        is_key_in_list = kind == "key" and tree.closer not in (None, "}")
        if is_key_in_list and (span := _COLON_RANGE.match(text, start)):
            raise InputError(f"line {line}: {span[0][:40]} is not evaluated: print its result")
        tree.add(kind, token, line)
    if tree.closer:
        raise InputError(
            f"a bracket on line {tree.bracket.line} is never closed: is the file cut short?"
        )
    return tree.bracket


def _with_plain_brackets(text: str) -> str:
    """The text with brackets of one character, and with the numbers that GAP has wrapped joined."""
    for angle, plain in _ANGLES.items():
        text = text.replace(angle, plain)
    # The line break moves behind the rest of the number, so later lines keep their numbers.
    text = _WRAPPED_LINE.sub("\\1\n", text)
    return text.replace("\\{", "{").replace("\\}", "}")


class _TreeBuilder:
    """Takes the tokens one by one. `bracket` is the innermost one that is still open."""

    def __init__(self) -> None:
        self.bracket = Bracket("", 1)
        self.closer: str | None = None
        self._outer: list[tuple[Bracket, str | None]] = []
        self._numbers_in_ranges = 0

    def add(self, kind: str, token: str, line: int) -> None:
        items = self.bracket.items
        if kind == "range":
            self._add_range(token, line)
        elif kind == "key":
            self.bracket.keys[len(items)] = token.rstrip(":=<-> \t\n").strip("\"'")
        elif kind == "open":
            self._open(name=token[:-1].strip(), opener=token[-1], line=line)
        elif kind == "close":
            if token != self.closer:
                raise InputError(f"line {line}: the bracket {token} closes nothing")
            self.bracket, self.closer = self._outer.pop()
        elif kind == "bar" and _is_universe(self.bracket):
            items.clear()
        elif kind == "stray":
            raise InputError(f"line {line}: {token!r} is no part of a list of words")
        elif kind == "string":
            items.append(Atom(kind, token[1:-1], line))
        elif kind not in ("layout", "end"):
            items.append(Atom(kind, token, line))

    def _open(self, name: str, opener: str, line: int) -> None:
        inner = Bracket(name, line)
        self.bracket.items.append(inner)
        self._outer.append((self.bracket, self.closer))
        limits.require_within("the nesting", len(self._outer), limits.NESTING)
        self.bracket, self.closer = inner, _CLOSERS[opener]

    def _add_range(self, token: str, line: int) -> None:
        """GAP writes [first .. last] or [first, second .. last]."""
        first, *second, last = map(int, re.findall(r"\d+", token))
        step = second[0] - first if second else 1
        if step == 0 or (last - first) % step != 0:
            raise InputError(f"line {line}: the range {token[:40]!r} does not reach its end")
        numbers = range(first, last + step, step)
        self._numbers_in_ranges += len(numbers)
        limits.require_within("numbers in ranges", self._numbers_in_ranges, limits.FILE_POSITIONS)
        self.bracket.items.append(Flat(" ".join(map(str, numbers)), line))


def _is_universe(bracket: Bracket) -> bool:
    """Whether the bracket so far is the head of Magma's [PowerSet(Integers()) | ...]."""
    match bracket:
        case Bracket(name="", items=[Bracket(name=name)]):
            return bool(name)
    return False


def error_at(node: SyntaxNode, message: str) -> InputError:
    """An error that starts with the node's line, where that is known."""
    return InputError(f"line {node.line}: {message}" if node.line else message)


def stray_error(node: SyntaxNode) -> InputError:
    text = node.name if isinstance(node, Bracket) else node.text
    return error_at(
        node,
        f"{text[:40]!r} stands outside the brackets of any word; mend the line, start it with #, "
        "or pass over a heading with --skip-lines",
    )


def entries_of(node: Flat | Atom) -> list[str]:
    """The numbers of a flat bracket, as text."""
    return node.text.replace(",", " ").split()
