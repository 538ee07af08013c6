"""The print's part of report.json."""

from typing import NotRequired, TypedDict

from .estimate.measure import Measurements
from .solid.body import StrutFigures

MATRIX_DIGITS = 9  # a point a metre from the origin lands well within a micron

Matrix = list[list[float]]  # 4 × 4, in rows, from the view frame to a file


class FileReport(TypedDict):
    file: str
    transform: Matrix
    size_mm: list[float]


class PartReport(FileReport):
    name: str
    tiles: int


class InlayReport(TypedDict):
    tile: int
    label: str  # on the map
    file: str  # its plate
    transform: Matrix


class InlaysReport(TypedDict):
    plates: list[str]
    shapes: int
    pieces: list[InlayReport]


class FittingsReport(TypedDict, total=False):
    inlays: InlaysReport
    struts: StrutFigures  # of a lattice
    stand: FileReport  # of a shell
    keyholes: int
    keyhole_load_g: float  # the most that each is meant to bear
    parts: list[PartReport]  # this and the rest, of a split print
    keys: int
    key_length_mm: float
    clearance_mm: float
    key_clearance_mm: float
    joints_without_keys: list[list[str]]  # each as the names of its two parts


class Estimate(TypedDict):
    filament_g: float  # for the whole job
    hours: float


class PaintedCost(Estimate):
    filaments: int
    filament_changes: int


class CostReport(Estimate):  # in one colour
    layer_mm: float  # the height of the layers for which it is estimated
    lean: NotRequired[Estimate]  # of a heavy print, with less infill and thinner skins
    painted: NotRequired[PaintedCost]


class PrintReport(Measurements, CostReport, FittingsReport):
    style: str
    vase: bool  # whether it is meant for a slicer's vase mode
    transform: Matrix
