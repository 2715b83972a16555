"""Some of a file's lines, each with its number."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

# A spreadsheet saves an empty row as a row of delimiters, and perhaps of quotes.
_BLANK = ' \t\f,;"'


@dataclass(frozen=True)
class Lines:
    """`texts[i]` starts on line `numbers[i]` of the file. Lines count from 1."""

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
        """The lines that are not blank, after the first `skip`."""
        numbers = [n for n, text in enumerate(texts, 1) if n > skip and text.strip(_BLANK)]
        return cls([texts[n - 1] for n in numbers], numbers)

    @classmethod
    def numbered(cls, lines: Iterable[tuple[int, str]]) -> "Lines":
        """Those of these (number, text) pairs that are not blank."""
        filled = [(number, text) for number, text in lines if text.strip(_BLANK)]
        return cls([text for _, text in filled], [number for number, _ in filled])

    def in_place(self) -> str:
        """One text in which each line has its number again."""
        texts = [""] * max(self.numbers, default=0)
        for number, text in self:
            texts[number - 1] = text
        return "\n".join(texts)
