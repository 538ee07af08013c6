"""Solving the lesson's worksheet from its PDF alone, with a ruler, a protractor and the rules that it prints."""

import cmath
import math
import re

import numpy as np
import shapely
from ink import as_xy, pdf_sheets

NAME = "[A-Z]+′?"
INTEGERS = r"\((-?\d+), (-?\d+), (-?\d+), (-?\d+)\)"
HEAD, PALE, DARKER = "#eeeeee", "#f2f2f2", "#c8c8c8"
SAME = 0.01  # mm


def read_lesson(path):
    """Its pages, with plain spaces and minus signs."""
    sheets = pdf_sheets(path)
    for sheet in sheets:
        for words in sheet.words:
            words.text = " ".join(words.text.replace("−", "-").split())
    return sheets


def found(pattern, sheet):
    """The groups of the one place where the page says this."""
    (match,) = re.finditer(pattern, sheet.prose)
    return match.groups()


def table(sheet, heading):
    """The rows of the table whose first cell says this, the head included."""
    cells = [shape for shape in sheet.shapes if len(shape.points) == 4 and shape.fill in (HEAD, None)]

    def words_in(cell):
        region = shapely.Polygon(as_xy(cell.points))
        return " ".join(words.text for words in sheet.words if shapely.contains_xy(region, *as_xy(words.middle)))

    def onwards(cell, own, others):
        """The cell, and those that follow where its corner `own` is the next one's corner `others`."""
        following = [each for each in cells if abs(each.points[others] - cell.points[own]) < SAME]
        return [cell, *(onwards(following[0], own, others) if following else [])]

    (first,) = [cell for cell in cells if cell.fill == HEAD and words_in(cell) == heading]
    return [[words_in(cell) for cell in onwards(start, 1, 0)] for start in onwards(first, 0, 3)]


class Drawing:
    """Tiles that hang together, and the place of each corner by the name that stands nearest to it."""

    def __init__(self, sheet, tiles):
        self.tiles = tiles
        self.region = shapely.union_all([shapely.Polygon(as_xy(tile.points)) for tile in tiles])
        points = np.concatenate([tile.points for tile in tiles])
        self.corners = {}
        for words in sheet.saying(NAME):
            nearest = points[abs(points - words.middle).argmin()]
            if abs(nearest - words.middle) < 4.5:
                assert words.text not in self.corners
                self.corners[words.text] = nearest
        named = np.array(list(self.corners.values()))
        assert ((abs(points[:, None] - named) < SAME).sum(axis=1) == 1).all(), "a corner has no name, or two"

    def tile_with(self, names):
        places = np.array([self.corners[name] for name in names])
        (tile,) = [tile for tile in self.tiles if (abs(tile.points[:, None] - places).min(axis=0) < SAME).all()]
        return tile

    def is_edge(self, start, end):
        middle = (self.corners[start] + self.corners[end]) / 2
        middles = np.concatenate([(tile.points + np.roll(tile.points, 1)) / 2 for tile in self.tiles])
        longest = abs(self.tiles[0].points[1] - self.tiles[0].points[0]) + SAME
        return abs(middles - middle).min() < SAME and abs(self.corners[end] - middle) < longest / 2

    def measure(self, names):
        """The shortest and longest side, and the smallest and largest angle, going round by these names."""
        places = np.array([self.corners[name] for name in names])
        sides = np.roll(places, -1) - places
        angles = np.degrees(abs(np.angle(-np.roll(sides, 1) / sides)))
        return [abs(sides).min(), abs(sides).max(), angles.min(), angles.max()]


def drawings(sheet):
    tiles = [shape for shape in sheet.shapes if len(shape.points) == 4 and shape.fill in (PALE, DARKER)]
    regions = shapely.get_parts(shapely.union_all([shapely.Polygon(as_xy(tile.points)).buffer(0.1) for tile in tiles]))
    groups = [[tile for tile in tiles if shapely.contains_xy(part, *as_xy(tile.points[0]))] for part in regions]
    return [Drawing(sheet, group) for group in groups]


def drawing_over(sheet, caption):
    (words,) = sheet.saying(caption)
    above = [each for each in drawings(sheet) if each.region.bounds[1] > words.middle.imag]

    def distance(drawing):
        left, bottom, right, _ = drawing.region.bounds
        return abs(complex((left + right) / 2, bottom) - words.middle)

    return min(above, key=distance)


class Walker:
    """The second page's map, and its arrows with their integers."""

    def __init__(self, sheet):
        (self.map,) = drawings(sheet)
        (self.start,) = found(rf"Start at corner ({NAME}), which is \(0, 0, 0, 0\)", sheet)
        heads = [shape.points for shape in sheet.shapes if len(shape.points) == 3]
        lines = [shape.points for shape in sheet.shapes if len(shape.points) == 2]
        shafts = [line for line in lines for head in heads if abs(line[1] - head[1:].mean()) < SAME]
        hub = shafts[0][0]
        directions = sorted(((end - hub) / abs(end - hub) for _, end in shafts), key=cmath.phase)
        labels = sorted(sheet.saying(INTEGERS), key=lambda words: cmath.phase(words.middle - hub))
        steps = [np.array(re.fullmatch(INTEGERS, label.text).groups(), int) for label in labels]
        self.arrows = list(zip(directions, steps, strict=True))

    def step(self, start, end):
        """Whether the walk is with or against its arrow, and what it adds."""
        assert self.map.is_edge(start, end), f"no edge joins {start} and {end}"
        way = self.map.corners[end] - self.map.corners[start]
        ((turn, step),) = [(way / along, step) for along, step in self.arrows if abs((way / along).imag) < 0.1]
        return ("with", step) if turn.real > 0 else ("against", -step)

    def filled(self, rows):
        """A route's table, from its first column."""
        walks = [row[0].split(" to ") for row in rows[1:-1]]
        assert [start for start, _ in walks] == [self.start, *(end for _, end in walks[:-1])]
        steps = [self.step(*walk) for walk in walks]
        lines = [[row[0], way, *map(str, step)] for row, (way, step) in zip(rows[1:], steps)]
        return [rows[0], *lines, ["Sum", "", *map(str, sum(step for _, step in steps))]]

    def every_corner(self):
        """The integers of each, by walking outwards from the start."""
        known = {self.start: np.zeros(4, int)}
        reached = [self.start]
        for corner in reached:
            for other in self.map.corners:
                if other not in known and self.map.is_edge(corner, other):
                    known[other] = known[corner] + self.step(corner, other)[1]
                    reached.append(other)
        return {name: tuple(integers.tolist()) for name, integers in known.items()}


def is_wide(tile):
    first, second, third, _ = tile.points
    return abs(math.sin(cmath.phase((third - second) / (second - first)))) > 0.8
