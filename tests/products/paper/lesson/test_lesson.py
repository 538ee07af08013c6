"""The worksheet is solved from its PDF alone, and held against the teacher's answers and against the net."""

import re
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest
import shapely
from floor import Floor
from ink import as_xy
from marks import svg_sheets
from patches import block, holed, pinched, saved
from pupil import DARKER, INTEGERS, NAME, Walker, drawing_over, found, is_wide, read_lesson, table
from readback import obj_faces

import fabricate
from fabricate import FabricateError

CASES = {
    "template": {},
    "letter": {"page": "Letter landscape", "seed": 3, "turn": 3, "mirror": True},
    "largest-tiles": {"page": "A3", "edge": 26},
    "as-large-as-the-default": {"tiles": 20, "edge": 20, "page": "Letter"},
    "shuffled": {"tiles": 20, "method": "random", "seed": 2, "edge": 14, "page": "Letter"},
    "grown-with-every-wall": {"tiles": 13, "method": "grow", "walls": "all", "edge": 12},
    "one-tile": {"tiles": 1},
    "two-tiles": {"tiles": 2, "seed": 5},
    "holed": {"tiling__file": lambda: holed(25), "edge": 16},
    "pinched": {"tiling__file": lambda: pinched(15)},
    "narrow-only": {"tiling__file": lambda: block(2, 3)},
}
ONLY_PDF = {"products": "paper", "formats": "pdf"}
GOLDEN = (1 + 5**0.5) / 2


class Lesson:
    def __init__(self, result):
        self.result = result
        self.first, self.second, self.teacher = self.pages = read_lesson(result.folder / "paper/lesson.pdf")
        self.flat = drawing_over(self.first, "The flat tiling, at true size")
        self.walker = Walker(self.second)
        self.routes = [table(self.second, f"Route {number}") for number in (1, 2)]
        self.goal = self.routes[0][-2][0].split()[-1]

        self.points, self.faces = obj_faces(result.folder / "paper/assembled.obj")
        of_tiles = np.unique(self.faces[: result.report["tiles"]])
        seen = self.points[of_tiles, :2] @ [1, 1j]
        shift = seen.mean() - np.mean(list(self.flat.corners.values()))
        misses = {name: abs(seen - place - shift) for name, place in self.flat.corners.items()}
        assert max(miss.min() for miss in misses.values()) < 0.02, "the flat tiling is not what the model shows"
        self.point_named = {name: of_tiles[miss.argmin()] for name, miss in misses.items()}


@pytest.fixture(scope="module", params=CASES)
def lesson(request, make, tmp_path_factory):
    settings = dict(CASES[request.param])
    if "tiling__file" in settings:
        settings["tiling__file"] = saved(settings["tiling__file"](), tmp_path_factory.mktemp("patch"))
    return Lesson(make("lesson", products="paper", formats="pdf,svg,obj", lesson=True, **settings))


def test_three_pages_of_office_paper_hold_it_all_legibly_and_in_grey(lesson):
    wanted = 215.9 + 279.4j if "Letter" in lesson.result.report["paper"]["page"] else 210 + 297j
    for sheet, smallest in zip(lesson.pages, (3.0, 2.5, 2.7), strict=True):
        assert abs(sheet.size - wanted) < 0.01
        ink = [words.at for words in sheet.words] + [complex(2 * w.middle.real - w.at.real, 50) for w in sheet.words]
        ink = np.concatenate([ink, *(shape.points for shape in sheet.shapes)])
        assert as_xy(ink).min() > 9 and as_xy(sheet.size - ink).min() > 9
        assert min(words.size for words in sheet.words) > smallest - 0.01
        colours = {colour for shape in sheet.shapes for colour in (shape.stroke, shape.fill) if colour}
        assert all(colour[1:3] == colour[3:5] == colour[5:] for colour in colours)
        assert not re.search(r"\b(red|yellow|blue|green|colour|wall|box)", sheet.prose.replace("wallpaper", ""))


def test_each_piece_is_given_to_one_of_the_pair(lesson):
    on_net = {
        words.text for sheet in svg_sheets(lesson.result.folder) for words in sheet.words if words.role == "piece"
    }
    (building,) = found("1 Build (.*) 2 Look", lesson.first)
    assert sorted(re.findall(r"\b\d+[a-z]+\b", building)) == sorted(on_net)


def test_every_corner_has_the_same_letter_on_the_net_as_on_the_worksheet(lesson):
    on_card = set()
    for sheet in svg_sheets(lesson.result.folder)[1 : 1 + lesson.result.report["paper"]["pages"]]:
        faces = [shape for shape in sheet.shapes if shape.role == "face"]
        for letter in (words for words in sheet.words if words.role == "corner"):
            (face,) = [face for face in faces if shapely.Polygon(as_xy(face.points)).contains(_point(letter.at))]
            corner = abs(face.points - letter.at).argmin()
            assert lesson.faces[int(face.face)][corner] == lesson.point_named[letter.text]
            on_card.add(letter.text)
    assert on_card == set(lesson.flat.corners)


def test_ruler_and_protractor_give_the_teachers_measures(lesson):
    _, *asked = table(lesson.first, "Shape")
    _, *answers = table(lesson.teacher, "Shape")
    assert len(asked) == 2 * len({is_wide(tile) for tile in lesson.flat.tiles})
    for (shape, *blanks), (answered, *answer) in zip(asked, answers, strict=True):
        names = shape.split()[-4:]
        drawing = lesson.flat if shape.startswith("Flat") else drawing_over(lesson.first, f"{shape}, at true size")
        measured = drawing.measure(names)[:3]
        assert answered == shape and not any(blanks)
        assert (abs(np.array([cell.strip(" m°") for cell in answer], float) - measured) < [0.06, 0.06, 0.51]).all()
        if shape.startswith("Flat"):
            assert ("wide" in shape) == is_wide(drawing.tile_with(names))
        else:
            for one, other in combinations(names, 2):
                on_model = lesson.points[lesson.point_named[one]] - lesson.points[lesson.point_named[other]]
                on_page = drawing.corners[one] - drawing.corners[other]
                assert abs(on_page) == pytest.approx(np.linalg.norm(on_model), abs=0.02)


def test_both_routes_add_up_to_the_teachers_sum(lesson):
    first, second = solved = [lesson.walker.filled(rows) for rows in lesson.routes]
    assert solved == [table(lesson.teacher, f"Route {number}") for number in (1, 2)]
    assert first[-1] == second[-1] and second[-2][0].endswith(f" to {lesson.goal}")
    assert found(rf"so corner {lesson.goal} = {INTEGERS}", lesson.teacher) == tuple(first[-1][2:])
    assert lesson.routes[0][1] == first[1], "the worked line"
    assert not any(cell for row in lesson.routes[0][2:] + lesson.routes[1][1:] for cell in row[1:])


def test_the_routes_are_worth_walking(lesson):
    first, second = (lesson.walker.filled(rows)[1:-1] for rows in lesson.routes)
    assert not lesson.walker.map.is_edge(lesson.walker.start, lesson.goal)
    assert {row[0].split()[-1] for row in first} & {row[0].split()[-1] for row in second} == {lesson.goal}
    is_reordering = sorted(row[2:] for row in first) == sorted(row[2:] for row in second)
    assert is_reordering == ("the same steps in another order" in lesson.teacher.prose)
    assert not is_reordering or lesson.result.report["tiles"] <= 2


def test_the_teachers_list_and_formula_give_every_corner(lesson):
    listed = re.findall(rf"({NAME}) = {INTEGERS}", lesson.teacher.prose)
    assert {name: tuple(map(int, integers)) for name, *integers in listed} == lesson.walker.every_corner()
    x, y = found(rf"For corner {lesson.goal}, that is x = (\S+) and y = (\S+) edges", lesson.teacher)
    (edge,) = found(r"must have sides of (\S+) mm", lesson.teacher)
    on_page = lesson.flat.corners[lesson.goal] - lesson.flat.corners[lesson.walker.start]
    assert abs(on_page / float(edge) - complex(float(x), float(y))) < 0.002


def test_the_floor_answers_hold_on_the_nets_printed_grid(lesson):
    integers = lesson.walker.every_corner()
    given = tuple(map(int, found(f"Another corner is {INTEGERS}", lesson.second)))
    (riddle,) = [name for name in integers if integers[name] == given]
    assert found(f"a\\) Corner ({NAME}) stands over", lesson.second) == (lesson.goal,)

    floor = Floor(lesson.result)
    up = lesson.result.report["paper"]["up"]
    from_above = np.array([0, 0, 1]) + 1j * np.cross(up, [0, 0, 1])
    dropped = {name: lesson.points[point] @ from_above for name, point in lesson.point_named.items()}
    tiles_from_above = shapely.polygons(as_xy(lesson.points[lesson.faces[: len(lesson.flat.tiles)]] @ from_above))
    shadow = shapely.union_all(shapely.buffer(tiles_from_above, 0.01)).buffer(-0.1)
    for part, asked in (("a", lesson.goal), ("b", riddle)):
        answer = rf"{part}\) Corner (\S+) stands over x1 = (\S+), x2 = (\S+)\. The pencil meets (\S+) first\."
        name, x1, x2, first, higher = found(answer + "(?: Higher up, it leads to (.*?):)?", lesson.teacher)
        assert (name, int(x1), int(x2)) == (asked, *integers[asked][:2])
        read = [floor.read_off(axis, np.array([dropped[asked]]))[0] for axis in ("x1", "x2")]
        assert read == pytest.approx([int(x1), int(x2)], abs=0.01)
        assert any(dot.shape.distance(_point(dropped[asked])) < 0.01 for dot in floor.of("grid-dot"))
        over_it = {name for name, place in dropped.items() if abs(place - dropped[asked]) < 0.01}
        assert over_it == {first, *re.findall(NAME, higher or "")}
        assert first == min(over_it, key=lambda name: lesson.points[lesson.point_named[name]] @ up)
        (question,) = found(
            rf" {part}\) .*?pencil.*?\. (Which corner does it meet first|It meets a lower)", lesson.second
        )
        assert question.startswith("Which") == (first == asked)
        assert not shadow.contains(_point(dropped[asked])), "tiles are in the pencil's way"


def test_the_counts_and_ratios_are_the_teachers(lesson):
    wide = [is_wide(tile) for tile in lesson.flat.tiles]
    assert wide == [tile.fill != DARKER for tile in lesson.flat.tiles]
    assert found(r"has (\d+) wide and (\d+) narrow", lesson.teacher) == (str(sum(wide)), str(wide.count(False)))
    (_, *patches), _ = table(lesson.second, "Patch")
    ratios = [np.divide(*map(int, re.findall(r"\d+", patch))) for patch in patches]
    assert found(r"The ratios are (\S+), (\S+) and (\S+)\. ", lesson.teacher) == tuple(f"{r:.3f}" for r in ratios)
    misses = [abs(ratio - GOLDEN) for ratio in ratios]
    assert misses == sorted(misses, reverse=True) and misses[-1] < 0.005


def test_the_timing_makes_50_minutes_and_owns_up_to_a_longer_build(lesson):
    parts, row = table(lesson.teacher, "Introduce")
    minutes = [int(cell.removesuffix(" min")) for cell in row]
    adult, pair = map(int, found(r"adult needs about (\d+) minute.* need about (\d+)\.", lesson.teacher))
    beforehand = sum(map(int, re.findall(r"have (\d+) minutes of it done beforehand", lesson.teacher.prose)))
    assert sum(minutes) == 50 and min(minutes) > 0
    assert adult == lesson.result.report["paper"]["minutes"] and adult <= pair <= 2 * adult + 2
    assert minutes[1] + beforehand == pair
    assert parts[-1] == "Clear up" and min(minutes[0], minutes[-1]) >= 3
    for page in (lesson.first, lesson.teacher):
        (in_class,) = found(r"In class, do tasks ([^.]+)\.", page)
        assert re.findall(r"\d", in_class) == [part[0] for part in parts[1:-1]]


def test_the_teacher_is_told_the_pages_of_card_and_of_the_guide(lesson):
    paper = lesson.result.report["paper"]
    last_card = found(r"Print pages? (?:2 to )?(\d+) of net.pdf on the card", lesson.teacher)
    (guide,) = found(r"its guide, pages? ([^,]+),", lesson.teacher)
    ends = [*last_card, guide.split()[0], guide.split()[-1]]
    assert list(map(int, ends)) == [1 + paper["pages"], 2 + paper["pages"], paper["pages_in_pdf"]]


@pytest.mark.parametrize("page", ["A4", "Letter"])
def test_the_template_is_built_within_the_lesson(make, page):
    result = make("lesson", products="paper", formats="pdf", page=page)
    _, second, teacher = read_lesson(result.folder / "paper/lesson.pdf")
    assert "beforehand" not in teacher.prose
    assert second.prose.count("Which corner does it meet first?") == 2
    assert not result.report["warnings"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"tiles": 21}, "20 tiles"),
        ({"edge": 27}, "true size"),
        ({"tiles": 20, "shape": "rectangle", "aspect": 5, "edge": 12}, "7 edges long"),
        ({"frame": "tray"}, "floor of the box"),
        ({"projection": "wieringa"}, "surface.projection"),
        ({"projection": "1,2"}, "surface.projection"),
        ({"eye": "1 m"}, "eye point"),
        ({"teams": 2}, "no teams"),
    ],
)
def test_a_lesson_that_would_be_untrue_is_refused_and_its_cure_keeps_it(settings, cause):
    with pytest.raises(FabricateError, match=cause) as refusal:
        fabricate.render("lesson", settings={**settings, "lesson": True})
    assert_has_lesson(settings | refusal.value.cure)


def assert_has_lesson(settings):
    assert "paper/lesson.pdf" in fabricate.render("lesson", settings=ONLY_PDF | settings).files


@pytest.mark.parametrize(
    ("settings", "keys"),
    [
        ({"tiles": 30}, {"tiles"}),
        ({"edge": 40}, {"edge"}),
        ({"width": 150}, {"width"}),
        ({"tiles": 30, "edge": 40}, {"tiles", "edge"}),
        ({"tiles": 100, "width": 600}, {"tiles", "width"}),
        ({"edge": 40, "tab": 12}, {"edge", "tab"}),
        ({"tiles": 30, "frame": "tray", "teams": 2}, {"tiles", "frame", "teams"}),
    ],
)
def test_the_cure_of_a_lesson_that_is_too_large_is_a_size_that_fits(settings, keys):
    with pytest.raises(FabricateError) as refusal:
        fabricate.render("lesson", settings=settings | {"lesson": True})
    cure = refusal.value.cure
    assert {key.partition(".")[2] for key in cure} == keys
    assert all(f"{key} = " in str(refusal.value) for key in cure)
    assert_has_lesson(settings | cure)


def test_the_note_on_a_lost_lesson_has_the_cure_that_brings_it_back():
    result = fabricate.render("lesson", settings=ONLY_PDF | {"edge": 27})
    assert "paper/lesson.pdf" not in result.files and result.report["edge_mm"] == 27
    (note,) = result.report["warnings"]
    assert note.endswith("There is no worksheet and no teacher's page. The lesson fits with surface.edge = 26.")
    assert result.report["cures"] == [{"surface.edge": 26}]


def test_tiles_too_large_for_the_page_are_cured_by_an_edge_that_keeps_the_templates_lesson():
    with pytest.raises(FabricateError, match="too large for the page") as refusal:
        fabricate.render("lesson", settings={"edge": 200})
    assert refusal.value.cure == {"surface.edge": 26}


def test_no_other_cure_keeps_the_lesson_away():
    cures = fabricate.render("lesson", settings=ONLY_PDF | {"frame": "none"}).report["cures"]
    assert len(cures) == 2 and all(cure and "paper.lesson" not in cure for cure in cures)


def test_only_a_tiling_file_of_too_many_tiles_must_do_without(tmp_path):
    settings = ONLY_PDF | {"tiling.file": saved(fabricate.generate(21), tmp_path)}
    with pytest.raises(FabricateError, match="No size will do") as refusal:
        fabricate.render("lesson", settings=settings | {"lesson": True})
    assert refusal.value.cure == {"paper.lesson": False}
    report = fabricate.render("lesson", settings=settings).report
    assert "No size will do" in report["warnings"][0] and report["cures"] == [{}]


def test_the_templates_lesson_gives_way_with_a_note(picture):
    result = fabricate.render("lesson", settings={"tiles": 2, "picture": picture, "formats": "pdf"})
    assert "paper/net.pdf" in result.files and "paper/lesson.pdf" not in result.files
    assert [note for note in result.report["warnings"] if "paper.lesson" in note]


def test_a_lesson_without_pdf_gets_a_note_and_no_refusal():
    result = fabricate.render(settings={"tiles": 2, "frame": "tray", "lesson": True, "formats": "svg"})
    assert "paper.lesson has no effect, since the formats do not include pdf." in result.report["warnings"]


def test_a_plain_net_does_not_load_the_lesson():
    work = "import sys, fabricate; fabricate.render(settings={'tiles': 2, 'products': 'paper'}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", work], text=True)
    assert "paper.product" in loaded and "paper.lesson" not in loaded


def _point(place):
    return shapely.Point(place.real, place.imag)
