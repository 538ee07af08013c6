"""Type names and small helpers that every stage shares."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Point = complex  # a point in a plane, x + iy, so that turning and moving are * and +
Progress = Callable[[str, float], None]  # the stage's name, and how much of it is done
Files = Iterator[tuple[str, bytes]]  # paths in the build folder, with their contents

T = TypeVar("T")


@dataclass
class Product:
    """What a stage hands to the build. Its files are made as they are asked for."""

    report: dict[str, Any]
    files: Files
    warnings: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)  # for each tile, where the maker finds it


def quiet(stage: str, done: float) -> None:
    """Report progress to nobody."""


def around(corners: Sequence[T]) -> Iterator[tuple[T, T]]:
    """Each corner of a polygon with the next one."""
    return zip(corners, [*corners[1:], corners[0]])


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def apply(matrix: Floats, points: Floats) -> Floats:
    """Move points by a 4 × 4 matrix."""
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def as_points(xy: Any) -> list[Point]:
    return [complex(x, y) for x, y in np.asarray(xy)[:, :2].tolist()]


def as_xy(points: Sequence[Point]) -> Floats:
    return np.array(points, complex).view(float).reshape(-1, 2)


def rounded(values: Any, digits: int = 3) -> Any:
    """Plain numbers for a report, without negative zeros."""
    return (np.round(np.asarray(values, float), digits) + 0.0).tolist()


def format_rows(row: str, table: NDArray[Any]) -> str:
    """One %-format for each row of a table; several times as fast as a loop."""
    step = 50_000
    blocks = (table[start : start + step] for start in range(0, len(table), step))
    return "".join((row * len(block)) % tuple(block.ravel().tolist()) for block in blocks)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
