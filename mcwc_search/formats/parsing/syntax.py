"""One parser for the lists of Python, Sage, GAP, Magma, Mathematica, MATLAB and LaTeX.

They differ in their brackets and separators, which carry no meaning here. Nothing is evaluated.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError


class Atom(NamedTuple):
    """A number, a name or a string, as `kind` says."""

    kind: str
    text: str
    line: int


class Flat(NamedTuple):
    """A bracket that holds only numbers. It is one token, as there may be a million of them."""

    text: str
    line: int


@dataclass(slots=True)
class Bracket:
    """A bracket, and the function named in front of it. `keys` maps an item's place to its name."""

    name: str
    line: int
    items: list["SyntaxNode"] = field(default_factory=list)
    keys: dict[int, str] = field(default_factory=dict)


SyntaxNode = Atom | Flat | Bracket

# The items of a file that are not in a flat bracket. Each costs a step of Python and some memory.
ITEMS = 3 * limits.FILE_LINES
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}
_ANGLES = {
    "\\langle": "<",
    "\\rangle": ">",
    "\u27e8": "<",
    "\u27e9": ">",
    "\u3008": "<",
    "\u3009": ">",
}
_NUMBERS = r"[\d\s,;|]*+(?:\.(?!\.)(?:\d*+[eE][+-]?\d)?[\d\s,;|]*+)*+"
# Outside a dictionary, 1:3 is a range of MATLAB or R, and no key.
_COLON_RANGE = re.compile(r"\d+ *: *\d+")
_TOKENS = {
    "flat": rf"\[{_NUMBERS}\]|\({_NUMBERS}\)|\{{{_NUMBERS}\}}|<{_NUMBERS}>",
    "layout": r"\(\*(?s:.*?)\*\)|/\*(?s:.*?)\*/|(?:Out|In) ?\[\d+\](?::?=|:)?|sage:|gap>|>>>"
    r"|\\(?:begin|end)(?:\{[^{}\n]*\})+|\\(?:left|right|q?quad|hline|allowbreak|[bB]ig+[lr]?)\b"
    r"|\\[,;:! \\\[\]]|\\(?=[{}])|[@~]"
    r"|(?:local|return) +[A-Za-z_][\w, ]*(?=[;\n]|\Z)"
    r"|(?:return|and|var|let|const|static|int|uint\d+_t)\b(?!\s*:?=)|\.(?=[\s$]|\Z)",
    "range": r"[\[{]\s*\d{1,15}\s*(?:,\s*\d{1,15}\s*)?\.\.\s*\d{1,15}\s*[\]}]",
    "key": r"""(?:"[^"\n]*"|'[^'\n]*'|\d+)\s*(?::(?!=)|->|=>)"""
    r"|\\?[A-Za-z_][\w.]*+(?:\[\d*\]|\{\w+\})*\s*(?::=|<-|->|[:=])",
    "string": r""""[^"\n]*"|'[^'\n]*'""",
    "number": r"0[xb][\da-fA-F]+\b|\d+(?:\.\d*)?(?:[eE][+-]?\d+)?(?![\w.])",
    "open": r"(?:[A-Za-z_][\w.]*+(?: (?=<))?)?[\[({<]",
    "name": r"[A-Za-z_][\w.]*",
    "close": r"[\])}>]",
    "bar": r"\|",
    "end": r"\Z",
    "stray": r"\S{1,40}",
}
_TOKEN = re.compile(
    r"[\s,;&$]*+(?:" + "|".join(f"(?P<{kind}>{form})" for kind, form in _TOKENS.items()) + ")"
)


def parse(text: str) -> Bracket:
    """The whole text as one bracket.

    >>> parse("code := Set([[1, 2], [3 .. 5]]);").items[0].items[0].items
    [Flat(text='1, 2', line=1), Flat(text='3 4 5', line=1)]
    """
    for angle, plain in _ANGLES.items():
        text = text.replace(angle, plain)
    # GAP wraps a long line with a backslash, even within a number.
    text = re.sub(r"\\(?<!\\\\)\n(\w*)", "\\1\n", text).replace("\\{", "{").replace("\\}", "}")
    bracket = Bracket("", 1)
    outer: list[tuple[Bracket, str]] = []
    line, counted, in_ranges = 1, 0, 0
    for count, match in enumerate(_TOKEN.finditer(text)):
        kind = str(match.lastgroup)
        token, start = match[kind], match.start(kind)
        line += text.count("\n", counted, start)
        counted = start
        if kind == "flat":
            bracket.items.append(Flat(token[1:-1], line))
            continue
        limits.require_within("items of nested lists", count, ITEMS)
        if kind == "range":
            numbers = _range(token, line)
            in_ranges += len(numbers)
            limits.require_within("numbers in ranges", in_ranges, limits.FILE_POSITIONS)
            bracket.items.append(Flat(" ".join(map(str, numbers)), line))
        elif kind == "key":
            if outer and outer[-1][1] != "}" and (span := _COLON_RANGE.match(text, start)):
                raise InputError(f"line {line}: {span[0][:40]} is not evaluated: print its result")
            bracket.keys[len(bracket.items)] = token.rstrip(":=<-> \t\n").strip("\"'")
        elif kind == "open":
            inner = Bracket(token[:-1].strip(), line)
            bracket.items.append(inner)
            outer.append((bracket, _CLOSERS[token[-1]]))
            limits.require_within("the nesting", len(outer), limits.NESTING)
            bracket = inner
        elif kind == "close":
            if not outer or outer[-1][1] != token:
                raise InputError(f"line {line}: the bracket {token} closes nothing")
            bracket, _ = outer.pop()
        elif kind == "bar" and _is_universe(bracket):
            bracket.items.clear()
        elif kind == "stray":
            raise InputError(f"line {line}: {token!r} is no part of a list of words")
        elif kind not in ("layout", "end"):
            bracket.items.append(Atom(kind, token[1:-1] if kind == "string" else token, line))
    if outer:
        raise InputError(
            f"a bracket on line {bracket.line} is never closed: is the file cut short?"
        )
    return bracket


def _is_universe(bracket: Bracket) -> bool:
    """Whether the bracket so far is the head of Magma's [PowerSet(Integers()) | ...]."""
    match bracket:
        case Bracket(name="", items=[Bracket(name=name)]):
            return bool(name)
    return False


def _range(token: str, line: int) -> range:
    """GAP's [first .. last] or [first, second .. last]."""
    first, *second, last = map(int, re.findall(r"\d+", token))
    step = second[0] - first if second else 1
    if not step or (last - first) % step:
        raise InputError(f"line {line}: the range {token[:40]!r} does not reach its end")
    return range(first, last + step, step)
