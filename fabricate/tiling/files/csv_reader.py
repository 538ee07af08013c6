"""Tilings as a spreadsheet saves them: a tile a row, as four x, y corners.

The separator is guessed from the first rows. A heading such as x1, y1, … picks the eight columns;
without one, the first row of numbers does.
"""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from fabricate.errors import FabricateError
from fabricate.project.values.units import plural

from ..model import Tiling
from .tracing.to_lattice import recover

SEPARATORS = ";\t,| "  # of two that fit equally well, the earlier is taken
SAMPLE_ROWS = 60
SAMPLE_CHARACTERS = 100_000
NUMBERS_A_TILE = 8
MOST_NUMBERS_A_ROW = 12  # when guessing the separator; further columns may hold a tile's number, kind and so on
FEWEST_NUMBERS_A_ROW = 4  # above the first tile, a row with fewer is a title

# Past 50 whole digits and e99, squares could overflow.
_NUMBER = re.compile(r"[-+]?(\d{1,50}(\.\d*)?|\.\d+)(e[-+]?0*\d{1,2})?", re.IGNORECASE)
_GROUPING_MARKS = re.compile(r"[\s'’]")
_HEADING = re.compile(
    r"""(?: (?P<axis_first>[xy]) [\W_]* (?P<corner_last>[0-4a-d])             # x1, y_2
          | [a-z ]*? (?P<corner_first>[0-4a-d]) [\W_]* (?P<axis_last>[xy])    # ax, corner 1 y
        ) (?:\W.*)?                                                           # a unit, as in x1 (mm)
    """,
    re.IGNORECASE | re.VERBOSE,
)
_CURE = "Give each tile as eight numbers: x1, y1, x2, y2, x3, y3, x4, y4."

Row = list[str]


def read_csv(text: str, largest: bool, notes: list[str]) -> Tiling:
    """The tiling in a table of corners, at any scale and rotation. Rows of text are counted in `notes`."""
    separator = max(SEPARATORS, key=lambda each: _separator_score(text, each))
    columns: list[int] = []
    tiles: list[list[float | None]] = []
    line_of_tile = []
    rows_of_text = 0
    for line, row in _rows(text, separator):
        if not tiles and _is_counting(row):
            continue
        expect_tile = bool(tiles) or len(_numeric_columns(row)) >= FEWEST_NUMBERS_A_ROW
        if expect_tile and not columns:
            columns = _unnamed_columns(row, line)

        values = [_number(row[column]) if column < len(row) else None for column in columns]
        missing = values.count(None)
        if values and not missing:
            tiles.append(values)
            line_of_tile.append(line)
            continue
        if expect_tile and missing < len(values):
            raise _cell_error(row, line, columns[values.index(None)])

        named = _named_columns(row)
        if named:
            columns = named
        else:
            rows_of_text += 1

    if not tiles:
        raise FabricateError(f"The file has no row of numbers. {_CURE}")
    if rows_of_text:
        notes.append(f"Ignored {plural(rows_of_text, 'row')} of text.")
    quads = np.array(tiles, float).view(complex)
    return recover(quads, lambda tile: f"the tile on line {line_of_tile[tile]}", largest, notes)


def _separator_score(text: str, separator: str) -> tuple[int, int]:
    """How many of the first rows look like tiles with this separator; then, how many numbers shorter rows hold."""
    tiles = 0
    stray_numbers = 0
    sample = _rows(text[:SAMPLE_CHARACTERS], separator)
    for _, row in islice(sample, SAMPLE_ROWS):
        count = len(_numeric_columns(row))
        if count < NUMBERS_A_TILE:
            stray_numbers += count
        elif count <= MOST_NUMBERS_A_ROW:
            tiles += 1
    return tiles, stray_numbers


def _rows(text: str, separator: str) -> Iterator[tuple[int, Row]]:
    """The rows that are not empty, each after its line number."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            row = [cell.strip() for cell in cells]
            if any(row):
                yield reader.line_num, row
    except csv.Error:
        raise FabricateError(f"The text at line {reader.line_num} is no table. {_CURE}") from None


def _number(cell: str) -> float | None:
    """The number in a cell, written as 1234.5, 1,234.5, 1.234,5 or 1 234,5; or None."""
    if _NUMBER.fullmatch(cell):
        return float(cell)
    cell = _GROUPING_MARKS.sub("", cell).replace("−", "-")
    if "," in cell and "." in cell:
        thousands_mark = min(",.", key=cell.index)
        cell = cell.replace(thousands_mark, "")
    cell = cell.replace(",", ".")
    return float(cell) if _NUMBER.fullmatch(cell) else None


def _numeric_columns(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if _number(cell) is not None]


def _is_counting(row: Row) -> bool:
    """Whether this is a heading that numbers the columns, as pandas writes it. No tile has such corners."""
    numbers = [_number(row[column]) for column in _numeric_columns(row)]
    from_zero = list(range(len(numbers)))
    from_one = list(range(1, len(numbers) + 1))
    return len(numbers) >= NUMBERS_A_TILE and numbers in (from_zero, from_one)


def _unnamed_columns(row: Row, line: int) -> list[int]:
    """The eight columns of the first row of numbers. A ninth before them numbers the tiles."""
    numeric = _numeric_columns(row)
    if len(numeric) not in (NUMBERS_A_TILE, NUMBERS_A_TILE + 1):
        raise FabricateError(f"Line {line} has {len(numeric)} numbers. {_CURE} Or name the columns so.")
    return numeric[-NUMBERS_A_TILE:]


def _named_columns(row: Row) -> list[int]:
    """The eight columns in order, if this row names them x1, y1, … or ax, ay, …; or else none."""
    column_of = {}
    for column, cell in enumerate(row):
        match = _HEADING.fullmatch(cell)
        if match:
            corner = match["corner_first"] or match["corner_last"]
            axis = match["axis_first"] or match["axis_last"]
            column_of[corner.lower(), axis.lower()] = column
    if len(column_of) != NUMBERS_A_TILE:
        return []
    return [column_of[name] for name in sorted(column_of)]


def _cell_error(row: Row, line: int, column: int) -> FabricateError:
    cell = row[column] if column < len(row) else ""
    cause = f"has {cell[:30]!r}, which is no number," if cell else "is cut off or empty"
    return FabricateError(f"Line {line} {cause} in column {column + 1}. {_CURE}")
