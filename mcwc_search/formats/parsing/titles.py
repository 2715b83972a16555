"""Titles, which are lines of prose above the words.

A title is passed over with a note, unless a word could hide in it.
"""

import re

from mcwc_search.core.errors import InputError
from mcwc_search.formats.delimited import TITLE_LINES
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.text import refuse_abridged
from mcwc_search.formats.request import PassedOver, Request
from mcwc_search.formats.rows import is_bits

SPEC_IN_PROSE = re.compile(r"[A-Za-z*]\([\d,; ]*\)")
"""Matches A(7,4,3) and the end of SAS*(9,5), whose numbers are parameters and not a word."""

# Only so much of a line is looked at, since a whole code may stand on one.
_CHARACTERS_LOOKED_AT = 2000
# A title is compared with the first word that stands in so many lines below it.
_LINES_LOOKED_AT = 9
# Shorter strings like 101 and 1000 are more often numbers than words.
_SHORTEST_BIT_STRING = 5

_OPENS_LIST = re.compile(
    r"""
      = \s* (?:[\w.]*[(\[{]\s*)* [\[({] \s* (?:$|[\d'"])  # code = [0, or C = np.array([[0,
    | \w\(.*\[                                            # matrix(GF(2), [
    | return\s*\[                                         # the file that GAP's PrintTo makes
    | \\[a-z{]                                            # LaTeX, as in \langle
    | ^\$[A-Z]                                            # LaTeX's $C, or a directive of Brouwer's
    | ^[\[({]{2}                                          # a list of lists
    | ^\{\d+:                                             # a dictionary with numbers as keys
    | ^[\[{][a-z],                                        # a list of letters
    | <[\d ,]*\|                                          # Magma's Design<2, 7 |
    | <-                                                  # an assignment in R
    | ^Out\ ?\[\d+\].*[\[({]                              # an output of Mathematica or IPython
    | ^(?:\w+\s*:?=\s*)? [\w.]+\($                        # a call with its list on the next line
    | \brec\(                                             # a record of GAP
    | \bc\(\d                                             # a vector of R
    | ^(?:\w+\s*:?=\s*)? [\[({@ ]+ (?:$|['"]|true|false|\w+\()  # a list of other than numbers
    """,
    re.IGNORECASE | re.VERBOSE,
)
_STARTS_WITH_BRACKET = re.compile(r"[\w.]*[\[({<$\u27e8\u3008]")
_DATE = re.compile(r"\b\d{4}-\d\d-\d\d|\b\d\d?[./]\d\d?[./]\d{4}\b")
# Numbers with nothing but separators between them.
_RUN = re.compile(r'\b\d+\b(?:[ \t,;|"]+\d+\b)*')


def opens_list(text: str) -> bool:
    """Whether a program's list of words starts on this line."""
    text = text[:_CHARACTERS_LOOKED_AT].strip()
    if _OPENS_LIST.search(text):
        return True
    # "[0 1 3]" opens a list, and "[Header]" or "A(7,4,3) by hand" does not.
    return not _is_prose(text) and bool(_STARTS_WITH_BRACKET.match(text))


def count_prose(lines: Lines) -> int:
    """How many lines at the top are prose: no row of numbers, and no start of a list."""
    top = lines.texts[:TITLE_LINES]
    for count, text in enumerate(top):
        if opens_list(text) or not _is_prose(text):
            return count
    return len(top)


def _is_prose(text: str) -> bool:
    text = text[:_CHARACTERS_LOOKED_AT].strip()
    tokens = re.findall(r"[\w.+]+", text)
    if not tokens:
        # A line of stars is a part of a title, and a lone bracket is a part of a list.
        return not set(text) & set("[](){}<>$\\")
    is_mostly_names = 2 * sum(token[0].isalpha() for token in tokens) >= len(tokens)
    has_three_letters_in_a_row = bool(re.search(r"[^\W\d_]{3}", text))
    starts_with_spec = text.startswith(("T(", "M(", "A("))
    return is_mostly_names or has_three_letters_in_a_row or starts_with_spec


def pass_over(titles: Lines, words: Lines | None, request: Request) -> None:
    """Note each title, or raise `InputError` if one could be a word like those below it.

    `words` is None for JSON and XML, whose words are not laid out in lines.
    """
    for number, title in titles:
        # A title may end in dots, but dots alone stand for words that were not printed.
        if not re.search(r"\w", title):
            refuse_abridged(Lines([title], [number]))
        if _may_hold_a_word(_DATE.sub("date", title), _numbers_of_first_word(words)):
            raise InputError(
                f"line {number}, {title.strip()[:40]!r}, could be a title or a word: mend it, or "
                f"pass over it with --skip-lines {number}"
            )
        request.notes.append(f"line {number} is taken as a title: {title.strip()[:60]!r}")
        request.passed_over.append(PassedOver(number, "a title", title))


def _numbers_of_first_word(words: Lines | None) -> list[str]:
    """The first run of numbers below any directives. It is empty if there is none."""
    for text in words.texts[:_LINES_LOOKED_AT] if words else []:
        run = _RUN.search(text[:_CHARACTERS_LOOKED_AT])
        if run and not text.startswith("$"):
            return re.findall(r"\d+", run[0])
    return []


def _may_hold_a_word(title: str, word: list[str]) -> bool:
    """Whether the title has numbers like those of the word, give or take a damaged cell."""
    without_specs = SPEC_IN_PROSE.sub(" ", title[:_CHARACTERS_LOOKED_AT])
    runs = [re.findall(r"\d+", run) for run in _RUN.findall(without_specs)]
    if not word:
        return any(len(run) > 2 for run in runs)
    if _is_bit_string(word[0]):
        shortest = len(word[0]) - 1
        return any(_is_bit_string(run[0]) and len(run[0]) >= shortest for run in runs)

    # "0 one 3 7" is a word with a spoilt cell: it has all but one of its numbers, and little else.
    number_count = sum(map(len, runs))
    has_nearly_all_numbers = number_count >= max(2, len(word) - 1)
    has_little_else = len(title.split()) <= len(word) + 1 and "(" not in title
    # "base block 0 1 3" has a whole word in a row.
    has_whole_word = any(len(run) >= max(2, len(word)) for run in runs)
    return (has_nearly_all_numbers and has_little_else) or has_whole_word


def _is_bit_string(number: str) -> bool:
    return len(number) >= _SHORTEST_BIT_STRING and is_bits(number)
