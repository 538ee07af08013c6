"""The board in modules: each a strip with its ribs and its units, and plates that join it to the next."""

from bisect import bisect_right
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from fabricate.messages import Message
from fabricate.products.cures.faults import Fault

from ..parts.guesses import hiding_guesses, smaller_tiles
from ..parts.marking import engrave, one_way_up
from ..parts.part import Part, mass_of
from ..parts.steps import SITE, Fastener, Step
from ..parts.stock import extent, sheet_for, thinner
from ..units.unit import Unit
from .bench import frame_steps
from .cover.trays import Cover
from .model import Footing, Module, Structure
from .obstacles import Obstacles, at_rest, front_obstacles, passing, wedge_room
from .outline import board_outline, screen
from .rib_cutting import Rib, RibCutter
from .rib_places import GLIMPSE, RibPlacer
from .rib_shape import rib_shape
from .seam_plates import Splice, Splicer
from .site import OUT, Site
from .strips import DOOR, HEAVIEST, SPARE, BoardStrip, Division, passes_door

NUMBER_REACH = 0.2  # tile edges from a socket, within which its number is engraved
NAME_REACH = 4  # thicknesses of the sheet, likewise, from a rib or a T-nut
FIRM = 2  # bolts that hold a piece of the board without plates

SPLICE_FROM_BEHIND = "From behind, bolt a splice plate to each pair of T-nuts across the seam between {} and {}."
SPLICE_ON_WALL = (
    "Reaching in from above or below, bolt a splice plate to each pair of T-nuts across the seam between {} and {}."
)
NO_SPLICE = "There is no room for a splice plate on the seam between {} and {}; only the mount joins them."
PEEPS_OUT = Message("Slivers of the black board show past the rim of the tiling, where its sockets need the wood.")


def make_structure(site: Site, footing: Footing) -> Structure:
    """The modules, from the visitor's left. Raises a Fault."""
    return _StructureBuilder(site, footing).structure()


class _StructureBuilder:
    def __init__(self, site: Site, footing: Footing) -> None:
        self.site = site
        self.units = units = site.units
        self.board = board = site.board
        self.options = site.options
        self.tiles = site.on_board(site.surface.corners, (board.front + board.rear) / 2)
        outline, self.peeps_out = site.choices.once("outline", lambda: board_outline(site, footing.bottom))
        shape = site.choices.once("ribs' shape", lambda: rib_shape(site, footing, outline.bounds[3]))
        self.placer = RibPlacer(site, outline, screen(outline, self.tiles[..., 1].min()), footing, shape)
        self.division = Division(self.tiles, self.placer)
        self.strips = site.choices.once("modules", lambda: self.division.modules(outline))
        self.cutter = RibCutter(site, footing, shape)
        self.front = front_obstacles(units, board)
        self.at_rest = [at_rest(unit, board) for unit in units]
        self.wedge_rooms = [wedge_room(unit, board, site.sizes) for unit in units]

    def structure(self) -> Structure:
        late = self._in_the_way()
        frames = [self._frame(index, late) for index in range(len(self.strips))]
        for module, _ in frames:
            late += self._lighten(module)
        all_ribs = [rib for _, ribs in frames for rib in ribs]
        # A wall is its own cover, and what stands on a table is not for the public to walk round.
        cover = Cover(self.site, self.placer.outline, all_ribs) if self.options.mount == "floor" else None
        splicer = self._splicer(all_ribs, cover)
        inner_splices = [self._inner_splices(module, ribs, splicer) for module, ribs in frames]

        structure = Structure([module for module, _ in frames])
        for unit in late:
            structure.site_steps += unit.fitting_steps(SITE)
        site_bolts = [bolt for splice in self._join_modules(structure, splicer) for bolt in splice.bolts]
        if cover:
            cover.fasten([board for module in structure.modules for board in module.boards], splicer)
            site_bolts += cover.bolts
            structure.bench_steps += cover.bench_steps()
            structure.site_steps += cover.site_steps()
            structure.warnings += cover.warnings()

        for (module, ribs), strip, inner in zip(frames, self.strips, inner_splices):
            t_nuts = self._mark_t_nuts(module, site_bolts)
            self._label(module, ribs, strip)
            module.others += [splice.plate for plates in inner.values() for splice in plates]
            module.bench_steps = frame_steps(module.name, module.boards, ribs, inner, t_nuts, self.board)
            for unit in module.units:
                module.bench_steps += unit.fitting_steps(module.name)
            for part in module.parts:
                part.module = module.name
            structure.warnings += self._warnings(module, ribs)
        if self.peeps_out:
            structure.warnings.append(Fault(PEEPS_OUT, *hiding_guesses(self.site.sizes)))
        return structure

    def _in_the_way(self) -> list[Unit]:
        """The units that must be fitted on site, since they would catch on another as their module slides in.

        No panel or bracket can: each keeps to its column, and no divider turns back. But a wedge may stand out of it.
        """
        late = []
        for before, strip in pairwise(self.strips):
            standing = shapely.union_all([self.at_rest[face] for face in before.faces])
            late += [face for face in strip.faces if passing(self.at_rest[face], 1).intersects(standing)]
        return [self.units[face] for face in self.site.choices.keep("in the way", late)]

    def _lighten(self, module: Module) -> list[Unit]:
        """Take the longest units off a module that would be too heavy to carry or too deep for the door, and give them.

        They stay if that would not help; and on a wall, since nobody could reach their wedges once it hangs.
        """
        if self.options.mount == "wall":
            return []
        frame = replace(module, units=[]).parts
        units = sorted(module.units, key=lambda unit: self.division.panels[unit.face][:, OUT].max())

        def faults(kept: list[Unit]) -> int:
            mass = mass_of(frame, self.options.density) + sum(self.division.masses[unit.face] for unit in kept)
            parts = [*frame, *(part for unit in kept for part in unit.parts)]
            corners = np.concatenate([part.face_corners for part in parts]) @ self.site.axes.T
            return int(mass > HEAVIEST - SPARE) + int(not passes_door(corners))

        unavoidable = faults([])
        count = bisect_right(range(1, len(units) + 1), unavoidable, key=lambda count: faults(units[:count]))
        faces = self.site.choices.keep(("left off", module.name), [unit.face for unit in units[count:]])
        taken = [self.units[face] for face in faces]
        module.units = [unit for unit in module.units if unit not in taken]
        return taken

    def _frame(self, index: int, late: list[Unit]) -> tuple[Module, list[Rib]]:
        """A module with its board and ribs cut, and as yet no steps."""
        strip = self.strips[index]
        name = f"M{index + 1}"
        pieces = self.site.choices.once(("pieces", name), lambda: self.division.pieces(strip))
        boards = []
        for number, piece in enumerate(pieces, 1):
            piece_name = f"{name}.{number}" if len(pieces) > 1 else name
            part = Part(f"{piece_name}B", "board", piece.outline, self.board.pose, self.site.stock)
            part.cut(*(unit.socket for unit in self.units if unit.socket.intersects(piece.outline)))
            boards.append(part)

        obstacles = self._obstacles(index)
        ribs = []
        places = self.site.choices.once(("ribs", name), lambda: self.placer.places(strip.outline, obstacles))
        for number, place in enumerate(places, 1):
            rib = self.cutter.rib(f"{name}R{number}", place, boards, obstacles)
            if not rib.bolts[boards[0]]:
                cure = {"exhibit.eye_height": round(self.options.eye_height + self.site.sizes.edge)}
                raise Fault(f"The board has no room below the panels for the bolts of rib {rib.name}", cure)
            ribs.append(rib)
        units = [self.units[face] for face in strip.faces if self.units[face] not in late]
        covers = [cover for rib in ribs for cover in rib.covers]
        return Module(name, boards, [rib.pieces for rib in ribs], units, covers), ribs

    def _obstacles(self, index: int) -> Obstacles:
        """A rib must clear its neighbours' tails as well, all the way in, where it lies behind their boards."""
        rear = []
        reach = 0.0
        for way in (-1, 0, 1):
            if 0 <= index + way < len(self.strips):
                for face in self.strips[index + way].faces:
                    rear.append(self.wedge_rooms[face])
                    reach = max(reach, self.units[face].reach_behind)
                    if way:
                        rear.append(passing(self.at_rest[face], way))
        return Obstacles(self.front, shapely.union_all(rear), reach)

    def _splicer(self, ribs: list[Rib], cover: Cover | None) -> Splicer:
        taken = [unit.behind for unit in self.units]
        if cover:
            taken.append(cover.tracks)
        heads = []
        for rib in ribs:
            for part in (*rib.pieces, *rib.covers):
                taken.append(shapely.multipoints(self.board.flatten(part.corners)).envelope)
            for bolts in rib.bolts.values():
                for bolt in bolts:
                    heads.append(shapely.Point(self.board.flatten(bolt.at)).buffer(bolt.hardware.head_width / 2))
        rear = shapely.union_all(taken).buffer(1, quad_segs=1)
        front = shapely.union_all([self.front, *heads])
        return Splicer(self.site, self.placer.screen, front, rear)

    def _inner_splices(self, module: Module, ribs: list[Rib], splicer: Splicer) -> dict[Part, list[Splice]]:
        """Plates for each piece of the board that fewer than two ribs reach."""
        splices = {}
        for index, piece in enumerate(module.boards[1:], 1):
            holding = [rib.bolts[piece] for rib in ribs if rib.bolts[piece]]
            if len(holding) >= FIRM:
                continue
            splices[piece] = splicer.join([piece], module.boards[:index])
            if sum(map(len, holding)) + len(splices[piece]) < FIRM:
                whole = extent(shapely.union_all([part.outline for part in module.boards]))
                cure = {"exhibit.sheet": sheet_for((whole.length, whole.width), self.options)}
                raise Fault(f"The sheet is so small that piece {piece.name} has no room for its bolts", cure)
        return splices

    def _join_modules(self, structure: Structure, splicer: Splicer) -> list[Splice]:
        on_wall = self.options.mount == "wall"
        splices = []
        for one, other in pairwise(structure.modules):
            joined = splicer.join(one.boards, other.boards, ends_only=on_wall)
            if joined:
                text = (SPLICE_ON_WALL if on_wall else SPLICE_FROM_BEHIND).format(one.name, other.name)
                plates = [splice.plate for splice in joined]
                bolts = [bolt for splice in joined for bolt in splice.bolts]
                structure.site_steps.append(Step(text, SITE, plates, self.board.normal, bolts))
            else:
                structure.warnings.append(NO_SPLICE.format(one.name, other.name))
            splices += joined
        return splices

    def _mark_t_nuts(self, module: Module, site_bolts: list[Fastener]) -> int:
        """Engrave a T beside each hole that takes a T-nut for the site, and count them."""
        bolts = [bolt for bolt in site_bolts if bolt.joins[1] in module.boards]
        for bolt in bolts:
            hole = shapely.Point(self.board.flatten(bolt.at))
            engrave(bolt.joins[1], "T", hole.buffer(1.5 * bolt.hardware.head_width), direction=1)
        return len(bolts)

    def _label(self, module: Module, ribs: list[Rib], strip: BoardStrip) -> None:
        for face in strip.faces:
            unit = self.units[face]
            piece = min(module.boards, key=lambda part: part.outline.distance(unit.socket.centroid))
            beside = unit.socket.buffer(NUMBER_REACH * self.site.sizes.edge)
            on_tile = beside.intersection(shapely.Polygon(self.tiles[face]))
            engrave(piece, one_way_up(unit.number), on_tile, direction=1)
        for rib in ribs:
            lowest_bolt = shapely.Point(self.board.flatten(rib.bolts[module.boards[0]][0].at))
            beside = lowest_bolt.buffer(NAME_REACH * max(self.site.nominal, 4) / 2)
            engrave(module.boards[0], rib.name.removeprefix(module.name), beside, direction=1)
            for part in (*rib.pieces, *rib.covers):
                engrave(part, part.name)
        for piece in module.boards:
            engrave(piece, piece.name, direction=1)

    def _warnings(self, module: Module, ribs: list[Rib]) -> list[str | Fault]:
        warnings: list[str | Fault] = []
        mass = mass_of(module.parts, self.options.density)
        if mass > HEAVIEST:
            words = (
                "Module {name} weighs {mass:.0f} kg, which is more than {most:g} kg. "
                "Carry it in parts and build it where it will stand."
            )
            cause = Message(words, name=module.name, mass=mass, most=HEAVIEST)
            lighter = {"exhibit.structure_thickness": thinner(self.site.stock)}
            warnings.append(Fault(cause, lighter, smaller_tiles(self.site.sizes.edge)))
        corners = np.concatenate([part.corners for part in module.parts])
        if not passes_door(corners @ self.site.axes.T):
            warnings.append(
                f"Module {module.name} will not pass a door of {DOOR[0]:g} × {DOOR[1]:g} mm. "
                "Build it in the room where it will stand."
            )
        if any(rib.place.showing > GLIMPSE for rib in ribs):
            warnings.append(f"The board is too narrow to hide the ribs of module {module.name} from the eye.")
        return warnings
