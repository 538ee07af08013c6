import re

import numpy as np
import patches
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from readback import pdf_texts, tile_corners
from scissors import PAGE_PITCH, assert_buildable, read_net

from fabricate.products.paper.frames.table import FRAMES


def page_at(point):
    return int(point[0] // PAGE_PITCH) + 1


class Shared:
    """Who has which tiles and pieces, going by what is printed at the foot of each sheet."""

    def __init__(self, result):
        self.result = result
        self.net = net = read_net(result.folder)
        self.owners = {}
        for page, text in enumerate(pdf_texts(result.folder / "paper/net.pdf"), 1):
            if any(page_at(face[0]) == page for face in net.faces.values()):
                (self.owners[page],) = re.findall(r"Team \d+(?: \+ Frame)?|Frame", text)
        self.pages = {}
        for page, owner in self.owners.items():
            if owner != "Frame":
                self.pages.setdefault(int(owner.split()[1]), []).append(page)
        tiles = range(result.report["tiles"])
        self.tiles = {
            team: [tile for tile in tiles if page_at(net.faces[tile][0]) in pages] for team, pages in self.pages.items()
        }
        self.seams = {}
        for label in net.labels:
            if label.role == "seam":
                self.seams.setdefault(int(label.text), set()).add(net.piece_at(label.at))

    def shape(self, team):
        """The team's tiles as the viewer sees them, shrunk a little so that a touch at a corner does not count."""
        tiles = shapely.polygons(tile_corners(self.result.folder)[self.tiles[team]])
        return shapely.union_all(shapely.buffer(tiles, 1e-4)).buffer(-1e-2)

    def follow_seams(self):
        """Glue the seams in the order of their numbers. Gives the pieces of each team's section."""
        numbers = iter(sorted(self.seams))
        sections = []
        for team in self.result.report["paper"]["teams"]:
            built = {self.net.piece_at(self.net.faces[tile].mean(0)) for tile in self.tiles[team["team"]]}
            glued = [self.seams[next(numbers)] for _ in range(team["seams"])]
            built = built.union(*glued)
            assert {page_at(self.net.cuts[name].centroid.coords[0]) for name in built} == set(team["pages"])
            assert_grows(built, glued)
            sections.append(built)

        team_of = {name: n for n, section in enumerate(sections) for name in section}
        between = [{team_of[name] for name in self.seams[n]} for n in numbers if self.seams[n] <= team_of.keys()]
        assert all(len(pair) == 2 for pair in between)
        assert_joined_two_at_a_time(len(sections), between)
        return sections

    def work(self, section):
        """Folds, tabs to glue, and corners to cut round."""
        cuts = shapely.union_all([self.net.cuts[name] for name in section]).buffer(0.1)
        folds = [line.mean(0) for role in ("mountain", "valley", "flat") for line in self.net.lines[role]]
        seams = [pieces for pieces in self.seams.values() if pieces <= section]
        return shapely.contains_xy(cuts, *np.transpose(folds)).sum() + len(seams) + cuts.length / 50


def assert_joined_two_at_a_time(count, seams):
    """Two parts get all the seams between them in one run, and are one part after it. In the end there is one."""
    part_of = {section: frozenset([section]) for section in range(count)}
    while seams:
        joined = frozenset().union(*(part_of[section] for section in seams[0]))
        run = [pair for pair in seams if pair <= joined]
        assert seams[: len(run)] == run
        seams = seams[len(run) :]
        part_of.update(dict.fromkeys(joined, joined))
    assert len(part_of[0]) == count


def assert_grows(pieces, seams):
    """Each seam between two of the pieces reaches one that is built, and in the end all are."""
    joins = [pair for pair in seams if len(pair) == 2]
    built = set(joins[0]) if joins else {min(pieces)}
    for pair in joins:
        assert pair & built
        built |= pair
    assert built == pieces


def assert_shared_out(result, teams):
    shared = Shared(result)
    reported = result.report["paper"]["teams"]
    assert [team["team"] for team in reported] == list(shared.pages) == list(range(1, teams + 1))
    assert [team["pages"] for team in reported] == list(shared.pages.values())
    assert [team["tiles"] for team in reported] == [len(tiles) for tiles in shared.tiles.values()]
    assert sum(team["tiles"] for team in reported) == result.report["tiles"]
    in_order = [page for pages in shared.pages.values() for page in pages]
    assert in_order == list(range(2, 2 + len(in_order)))
    assert all(shared.shape(team).geom_type == "Polygon" for team in shared.pages)
    return shared, shared.follow_seams()


@pytest.mark.parametrize(("frame", "teams"), list(zip(FRAMES, (3, 4, 5, 6))))
def test_teams_get_compact_sections_of_equal_work_on_their_own_sheets(make, frame, teams):
    result = make(tiles=110, seed=teams, frame=frame, teams=teams, products="paper", formats="pdf,svg,obj")
    assert_buildable(result)
    shared, sections = assert_shared_out(result, teams)
    work = [shared.work(section) for section in sections]
    assert max(work) < 1.35 * min(work)
    for team in shared.pages:
        shape = shared.shape(team)
        assert shape.area > 0.3 * shapely.minimum_bounding_circle(shape).area


@pytest.mark.parametrize("name", patches.AWKWARD)
def test_awkward_patches_are_shared_out(make, tmp_path, name):
    patch = patches.saved(patches.AWKWARD[name](), tmp_path)
    assert_shared_out(make(tiling__file=patch, teams=4, products="paper", formats="pdf,svg"), 4)


@settings(max_examples=8)
@given(teams=st.integers(2, 9), spare=st.integers(0, 30), seed=st.integers(0, 99), frame=st.sampled_from(list(FRAMES)))
def test_any_model_is_shared_out(make, teams, spare, **chosen):
    assert_shared_out(make(tiles=4 * teams + spare, teams=teams, products="paper", formats="pdf,svg", **chosen), teams)


def test_too_many_teams_become_as_many_as_can_work(make):
    result = make(tiles=22, teams=30, products="paper")
    assert_shared_out(result, int(re.search(r"too small for 30 teams.*teams = (\d+)", result.report["warnings"][0])[1]))
    assert "teams" not in make("classroom", tiles=5).report["paper"]


def test_one_team_is_not_named(make):
    result = make(products="paper", formats="pdf")
    assert "teams" not in result.report["paper"]
    assert not any("Team" in text for text in pdf_texts(result.folder / "paper/net.pdf"))


@pytest.mark.parametrize("frame", [name for name in FRAMES if name != "none"])
def test_plates_lie_square_to_the_page(make, frame):
    net = read_net(make(tiles=45, frame=frame, products="paper", formats="svg").folder)
    marks = np.array([mark.mean(0) for mark in net.lines["glue"]])
    plates = [face for face in net.faces.values() if shapely.contains_xy(shapely.Polygon(face), *marks.T).any()]
    assert plates
    for plate in plates:
        sides = abs(plate - np.roll(plate, 1, axis=0))
        assert (sides.min(axis=1) < 0.01).sum() >= 2


@pytest.mark.parametrize("page", ["A4", "Letter"])
def test_classroom_gives_each_team_one_sheet_and_takes_seven(make, classroom, page):
    result = classroom if page == "A4" else make("classroom", page=page, products="paper", formats="pdf,svg")
    shared, _ = assert_shared_out(result, 4)
    assert [len(pages) for pages in shared.pages.values()] == [1, 1, 1, 1]
    assert len(shared.owners) <= 7


def test_classroom_takes_seven_sheets_for_a_lone_maker_too(make):
    assert make("classroom", teams=1, products="paper", formats="obj").report["paper"]["pages"] <= 7


def test_a_thousand_tiles_on_the_tray_take_at_most_48_sheets(make):
    assert make(tiles=1000, frame="tray", products="paper", formats="pdf").report["paper"]["pages"] <= 48


def test_each_piece_of_a_large_section_joins_what_is_built(make):
    assert_shared_out(make(tiles=300, seed=2, frame="none", teams=2, products="paper", formats="pdf,svg"), 2)
