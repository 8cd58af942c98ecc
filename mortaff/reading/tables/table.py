"""What every source of rows has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import pyarrow.compute as pc

from mortaff.cells import Grid
from mortaff.errors import Problem
from mortaff.reading.limits import MAX_ROWS
from mortaff.reading.numbers import DecimalMarks, reading
from mortaff.reading.tables.column import Column
from mortaff.reading.tables.encodings import Decoding
from mortaff.spelling import as_text, folded, name_key

HEADER_WITHIN = 60
SAMPLE_ROWS = 1_000
# Any mark that does not stand as in 12.500.
_TELLING = r"[.,](\d\d?|\d{4,})(\D|$)|[.,].*[.,]|^0[.,]|\d{4}[.,]"


@dataclass(frozen=True)
class Expected:
    """What is known of a table before it is opened."""

    table: str = "households"
    # The `name_key` of columns that it may have, by which its header row is told from titles.
    names: frozenset[str] = frozenset()
    encoding: str | None = None
    locale: str | None = None
    most_rows: int = MAX_ROWS


class Table(ABC):
    """Opening one reads its header. `load` then reads only the columns that are wanted, and counts `rows`."""

    # What programs write for a blank. In a column of names, "NA" may well be a name.
    blank_words: Sequence[str] = ()
    # Where the encoding was guessed from too few words to be sure: some of them, as they were read.
    guessed_words: Sequence[str] = ()
    guessed_encoding: str = ""

    def __init__(self, origin: str, names: Sequence[str], expected: Expected) -> None:
        self.origin = origin
        self.names = names
        self.expected = expected
        self.variable_labels: Sequence[str] = [""] * len(names)
        self.rows = 0
        self.columns: dict[int, Column] = {}
        self.marks = DecimalMarks(self._sample_texts, expected.locale)
        self.how: list[str] = []

    @abstractmethod
    def load(self, positions: Sequence[int]) -> None:
        """Fill `columns` and `rows`."""

    def preview(self, positions: Sequence[int], rows: int) -> int:
        """As `load`, but it may stop after so many rows. Gives the number of all the rows."""
        self.load(positions)
        return self.rows

    def note_guess(self, decoding: Decoding | None) -> None:
        if decoding and decoding.unsure_words:
            self.guessed_words, self.guessed_encoding = decoding.unsure_words, decoding.encoding

    def problem(self, row: int, position: int | None, about: str, message: str) -> Problem:
        column = "" if position is None else f', column "{self.names[position]}"'
        about = "" if position is not None and name_key(about) == name_key(self.names[position]) else about
        where = f"{self.origin}, {self.row_name(row)}{column}"
        return Problem(where + (f" ({about})" if about else ""), message)

    def header_problem(self, message: str) -> Problem:
        return Problem(self.origin, message)

    def row_name(self, row: int) -> str:
        return f"row {row + 1:,}"

    def positions_of(self, name: str) -> list[int]:
        """The columns with this name: spelt exactly so, or else in the nearest way."""
        for spelling, positions in zip((name, folded(name), name_key(name)), self._spellings, strict=True):
            if spelling and spelling in positions:
                return positions[spelling]
        return []

    @cached_property
    def _spellings(self) -> list[dict[str, list[int]]]:
        spellings: list[dict[str, list[int]]] = [{}, {}, {}]
        for position, name in enumerate(self.names):
            for spelling, positions in zip((name, folded(name), name_key(name)), spellings, strict=True):
                positions.setdefault(spelling, []).append(position)
        return spellings

    def _sample_texts(self, first_row: int = 0) -> Iterator[str]:
        """Texts that may show the decimal mark."""
        for column in self.columns.values():
            if column.texts is not None:
                texts = column.texts[first_row:]
                yield from texts.filter(pc.match_substring_regex(texts, _TELLING))[:SAMPLE_ROWS].to_pylist()


def first_filled_row(grid: Grid) -> int:
    return next((row for row, cells in enumerate(grid) if any(map(as_text, cells))), 0)


def find_header(grid: Grid, expected: frozenset[str]) -> tuple[int, int] | None:
    """The header's row under any titles, and how many expected names it has. None if there is no header."""
    start = first_filled_row(grid)
    rows = [
        [text for cell in cells if (text := as_text(cell))] for cells in grid[start : start + HEADER_WITHIN]
    ]
    widest = max(map(len, rows), default=0)
    if not widest:
        return None
    # A line of one cell above a wider table is its title, unless the rows below have only one cell too.
    wide = [row for row, texts in enumerate(rows) if len(texts) > 1]
    candidates = wide if 2 * len(wide) >= sum(map(bool, rows[wide[0] if wide else 0 :])) else []
    candidates = candidates or [row for row, texts in enumerate(rows) if texts]
    if (
        candidates[0]
        and rows[candidates[0] - 1]
        and all(reading(text).is_number for text in rows[candidates[0]])
    ):
        # Numbers come straight after it, so that line of one cell is a header with unnamed columns.
        candidates = [candidates[0] - 1, *candidates]
    if expected:
        matches = {row: len(expected.intersection(map(name_key, rows[row]))) for row in candidates}
        best = max(matches, key=matches.__getitem__)
        if matches[best]:
            return start + best, matches[best]
    for least in (widest, widest - 1, widest // 2 + 1, 1):
        row = next((row for row in candidates if len(rows[row]) >= least), candidates[0])
        below_title = row == candidates[0] or len(rows[candidates[0]]) < widest - 1 or least < widest
        if below_title and not any(reading(text).is_number for text in rows[row]):
            return start + row, 0
    first = next(row for row in candidates if len(rows[row]) > widest // 2)
    return None if all(reading(text).is_number for text in rows[first]) else (start + first, 0)
