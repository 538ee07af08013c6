"""What a DXF drawing shows, with its blocks put in their places.

Each block is read once, and knows how large it is with every block inside it expanded. So a small file that would
expand to millions of shapes is refused before any of them is made.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.math import Matrix44

from fabricate.errors import FabricateError

from .shapes import WITH_LINES, Run, runs_of

DEEPEST = 60  # levels of blocks
MOST_POINTS = 2_500_000  # a copy of a block counts as one more; half a million closed tiles have this many
INHERITING_LAYER = "0"  # in a block, what lies on it takes the layer of the INSERT
TEXTS = {"TEXT", "MTEXT", "ATTDEF"}


@dataclass
class BlockContents:
    """The visible contents of a block, or of the whole drawing."""

    runs: list[Run] = field(default_factory=list)
    copies: list[tuple["BlockContents", Matrix44]] = field(default_factory=list)
    ignored: Counter[str] = field(default_factory=Counter)  # this and the next two take in the copies
    points: int = 0
    depth: int = 0

    def placed(self, place: Matrix44) -> Iterator[Run]:
        """Every run of lines in the block and in its copies, moved by `place`."""
        for run in self.runs:
            yield list(place.transform_vertices(run))
        for inner, inner_place in self.copies:
            yield from inner.placed(inner_place @ place)


class BlockReader:
    """Reads the blocks of one drawing, and remembers them."""

    def __init__(self, drawing: Drawing) -> None:
        self.frozen = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_frozen()}
        self.off = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off()}
        self.blocks: dict[tuple[str, str], BlockContents] = {}  # by name, and the layer of the INSERT
        self.points_read = 0

    def read(self, entities: Iterable[DXFEntity], outer_layer: str = INHERITING_LAYER, level: int = 0) -> BlockContents:
        """The block that these entities make when it is inserted on `outer_layer`, `level` blocks deep."""
        _check_depth(level)
        block = BlockContents()
        for entity in entities:
            kind = entity.dxftype()
            if kind not in WITH_LINES and not isinstance(entity, Insert):
                name = kind[:30].encode("ascii", "replace").decode()  # a damaged one may not be printable
                block.ignored["text" if kind in TEXTS else f"{name} object"] += 1
                continue
            layer = entity.dxf.layer.lower()
            if layer == INHERITING_LAYER:
                layer = outer_layer
            if self._is_hidden(entity, layer):
                block.ignored["hidden shape"] += 1
            elif isinstance(entity, Insert):
                self._add_copies(block, entity, layer, level)
            else:
                self._add_runs(block, entity)
        return block

    def _is_hidden(self, entity: DXFEntity, layer: str) -> bool:
        """Freezing an INSERT's layer hides all of it. Turning that layer off hides only what takes the layer."""
        if entity.dxf.invisible or layer in self.frozen:
            return True
        return layer in self.off and not isinstance(entity, Insert)

    def _add_runs(self, block: BlockContents, entity: DXFEntity) -> None:
        for run in runs_of(entity):
            if run is None:
                block.ignored["curved shape"] += 1
            else:
                block.runs.append(run)
                self._count(block, len(run), len(run))

    def _add_copies(self, block: BlockContents, insert: Insert, layer: str, level: int) -> None:
        layout = insert.block()
        if layout is None or layout.block_record.is_xref:
            block.ignored["missing or external block"] += 1
            return
        if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
            block.ignored["clipping frame"] += 1
        key = (layout.name, layer)
        if key not in self.blocks:
            self.blocks[key] = self.read(layout, layer, level + 1)
        inner = self.blocks[key]

        count = max(insert.dxf.row_count, 1) * max(insert.dxf.column_count, 1)
        self._count(block, count * (inner.points + 1), count)
        block.depth = max(block.depth, inner.depth + 1)
        _check_depth(block.depth)
        for copy in insert.multi_insert() if count > 1 else [insert]:
            block.copies.append((inner, copy.matrix44()))
            block.ignored.update(inner.ignored)

    def _count(self, block: BlockContents, expanded: int, read: int) -> None:
        block.points += expanded
        self.points_read += read
        if max(block.points, self.points_read) > MOST_POINTS:
            raise FabricateError(
                f"With its blocks expanded, the DXF is over the limit of {MOST_POINTS:,} points. "
                "Export only the tiles, or fewer of them."
            )


def _check_depth(levels: int) -> None:
    if levels > DEEPEST:
        raise FabricateError(
            f"A block of the DXF holds itself, or its blocks lie over {DEEPEST} deep. Explode them, and save it again."
        )
