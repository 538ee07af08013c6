"""Naming a laid-out net: pieces, the order of assembly, seam numbers and corner letters."""

from collections import defaultdict
from string import ascii_lowercase

from ..model import PaperModel
from ..unfolding.piece import Piece
from ..unfolding.teams import Share
from .order import GluingOrder, GluingStep, Section

__all__ = ["GluingStep", "Plan", "Section"]

FIRST_PAGE = 2  # after the cover
# Left out: letters that pass for a digit, or for another letter when the piece is turned.
CORNER_LETTERS = "ABCDEFGJKLMPRTUVY"
CORNER_LETTERS_ON_BOARD = CORNER_LETTERS.replace("M", "").replace("V", "")  # there, m and v alone tell the folds
PIECE_LETTERS = ascii_lowercase.replace("l", "").replace("o", "")

Corner = tuple[int, int]  # a face, and the number of one of its corners


class Plan:
    """What the maker is told about the pieces on these sheets."""

    def __init__(
        self, model: PaperModel, shares: list[Share], sheets: list[list[Piece]], all_letters: bool = False
    ) -> None:
        """With `all_letters`, every corner of the tiling gets a letter, so that a lesson can speak of it."""
        self.model = model
        self.piece_of: dict[int, Piece] = {}
        for pieces in sheets:
            for piece in pieces:
                self.piece_of.update(dict.fromkeys(piece.faces, piece))

        order = GluingOrder(model, shares, self.piece_of)
        self.sections = order.sections
        self.joining = order.joining
        self.tab_of = dict(enumerate(order.tabs, 1))  # by the number of its seam
        self.numbers = {tab: number for number, tab in self.tab_of.items()}
        self.pieces = [piece for section in self.sections for piece in section.pieces]
        self.section_of = {piece: section for section in self.sections for piece in section.pieces}
        self.step_of = {piece: index for index, piece in enumerate(self.pieces)}  # counted through all the sections

        # Pages, and the pieces on each, come in the order in which they are first needed.
        self.sheets = [sorted(pieces, key=self.step_of.__getitem__) for pieces in sheets]
        self.sheets.sort(key=lambda pieces: self.step_of[pieces[0]])
        self.page_numbers = range(FIRST_PAGE, FIRST_PAGE + len(sheets))
        self.page_of: dict[Piece, int] = {}
        self.names: dict[Piece, str] = {}
        for page, pieces in zip(self.page_numbers, self.sheets):
            for index, piece in enumerate(pieces):
                self.page_of[piece] = page
                self.names[piece] = f"{page}{spell(index, PIECE_LETTERS)}"

        self.letters = self._letter_corners(all_letters)

    def name_of(self, face: int) -> str:
        """The name of the piece that holds this face."""
        return self.names[self.piece_of[face]]

    def letters_of_points(self) -> dict[int, str]:
        """The letter of each point of the surface that has one."""
        return {self.model.faces[face][corner]: letter for (face, corner), letter in self.letters.items()}

    def pieces_at(self, seam: int) -> tuple[Piece, Piece]:
        """The piece that has this seam's tab, and the one that it is glued to, which may be the same."""
        tab = self.tab_of[seam]
        return self.piece_of[tab[0]], self.piece_of[self.model.glued_to(tab)]

    def pieces_on(self, page: int) -> list[Piece]:
        return self.sheets[page - FIRST_PAGE]

    def pages_of(self, section: Section) -> list[int]:
        """The numbers of the pages that hold this section's pieces."""
        return sorted({self.page_of[piece] for piece in section.pieces})

    def owners_of(self, sheet: list[Piece]) -> list[str]:
        """Whose sheet this is: a team's, the frame's, or both. Empty if the work is not divided among teams."""
        if self.sections[0].team is None:
            return []
        teams = {self.section_of[piece].team for piece in sheet}
        owners = [f"Team {team}" for team in teams if team is not None]
        if None in teams:
            owners.append("Frame")
        return owners

    def _letter_corners(self, all_letters: bool) -> dict[Corner, str]:
        """A letter at each place on paper of a surface point that unfolding has parted. A has the most places."""
        lettered = [places for places in self._places_of_points() if all_letters or len(places) > 1]
        lettered.sort(key=len, reverse=True)
        alphabet = CORNER_LETTERS_ON_BOARD if self.model.is_corrugated else CORNER_LETTERS
        letters = {}
        for index, places in enumerate(lettered):
            for corners in places:
                roomiest = max(corners, key=self._room_for_letter)
                letters[roomiest] = spell(index, alphabet)
        return letters

    def _places_of_points(self) -> list[list[list[Corner]]]:
        """For each point of the surface, the places where it lies on paper, each as the corners that meet there."""
        surface_points = len(self.model.surface.points)
        places: dict[int, dict[tuple[Piece, int], list[Corner]]] = defaultdict(dict)
        for face, points in enumerate(self.model.faces):
            piece = self.piece_of[face]
            joints = piece.faces[face].joints
            for corner, (point, joint) in enumerate(zip(points, joints)):
                if point < surface_points:
                    places[point].setdefault((piece, joint), []).append((face, corner))
        return [list(of_point.values()) for of_point in places.values()]

    def _room_for_letter(self, corner: Corner) -> tuple[bool, float]:
        """Tiles are preferred to the frame, and then wide corners of large faces."""
        face, index = corner
        room = self.model.angles[face][index] * self.model.areas[face]
        return self.model.is_tile(face), round(room, 3)


def spell(number: int, alphabet: str) -> str:
    """A, B, … then AA, AB, …, counting from 0."""
    more, last = divmod(number, len(alphabet))
    prefix = spell(more - 1, alphabet) if more else ""
    return prefix + alphabet[last]
