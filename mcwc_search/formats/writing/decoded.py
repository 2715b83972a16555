"""The CSV that `decode` writes, with a row for each read."""

from collections.abc import Sequence

import numpy as np

from mcwc_search.core.decoding import STATUSES, Decoding, is_named
from mcwc_search.core.text import safe_name
from mcwc_search.formats.writing.matrix import quoted_cell

HEADER_LINE = b"name,distance,status\n"


class DecodedRowWriter:
    """Writes the rows for the reads of one book."""

    def __init__(self, names: Sequence[str]) -> None:
        self._name_cells = np.array([quoted_cell(safe_name(name)) for name in names], object)

    def rows(self, decoding: Decoding) -> bytes:
        # There may be millions of rows, but they have few different endings, so each is made once.
        distances, status_numbers = decoding.distances, decoding._status_numbers
        endings = [
            [f",{distance},{status}\n" for status in STATUSES]
            for distance in range(distances.max() + 1)
        ]
        pieces = np.empty((len(decoding), 2), object)
        pieces[:, 0] = np.where(is_named(decoding), self._name_cells[decoding.nearest], "")
        pieces[:, 1] = np.array(endings, object)[distances, status_numbers]
        return "".join(pieces.ravel().tolist()).encode()
