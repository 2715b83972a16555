"""Some of a file's lines, each with its number, so that a message can point into the file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

# A spreadsheet saves an empty row as a row of delimiters, and perhaps of quotes.
_BLANK = ' \t\f,;"'


@dataclass(frozen=True)
class Lines:
    """`texts[i]` starts on line `numbers[i]` of the file. Lines count from 1.

    Iterating gives (number, text) pairs, and a slice gives `Lines` again.
    """

    texts: list[str]
    numbers: list[int]

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, span: slice) -> "Lines":
        return Lines(self.texts[span], self.numbers[span])

    def __iter__(self) -> Iterator[tuple[int, str]]:
        return zip(self.numbers, self.texts, strict=True)

    @classmethod
    def of(cls, texts: list[str], skip: int = 0) -> "Lines":
        """Of all the lines of a file, those that are not blank, after the first `skip`."""
        numbers = [
            number for number, text in enumerate(texts, 1) if number > skip and text.strip(_BLANK)
        ]
        return cls([texts[number - 1] for number in numbers], numbers)

    @classmethod
    def numbered(cls, lines: Iterable[tuple[int, str]]) -> "Lines":
        """Those of these (number, text) pairs that are not blank."""
        filled = [(number, text) for number, text in lines if text.strip(_BLANK)]
        return cls([text for _, text in filled], [number for number, _ in filled])

    def without(self, place: int) -> "Lines":
        """All but the line at this index."""
        before, after = self[:place], self[place + 1 :]
        return Lines(before.texts + after.texts, before.numbers + after.numbers)

    def in_place(self) -> str:
        """One text, with blank lines in the gaps, so that each line has its number again."""
        texts = [""] * max(self.numbers, default=0)
        for number, text in self:
            texts[number - 1] = text
        return "\n".join(texts)


def text_after(text: str, skip: int) -> str:
    r"""The text that follows the first `skip` lines.

    >>> text_after("a\nb\nc", 1), text_after("a", 1)
    ('b\nc', '')
    """
    pieces = text.split("\n", skip)
    return pieces[skip] if len(pieces) > skip else ""
