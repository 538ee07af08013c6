"""The pupils' two pages, each as a list of its parts."""

from fabricate.drawing.documents.figures import Figure, Typesetter, moved, one_under_another, side_by_side
from fabricate.project.values.units import in_a_list
from fabricate.surface.eye import distance_on_shelf
from fabricate.surface.lattice import FIVE_STEPS, RULE, RULE_OF_THE_FLOOR

from ..assembly.plan import Plan
from ..five_steps import in_brackets, steps_figure
from ..unfolding.piece import Piece
from .forms import (
    BLANK,
    GAP,
    measure_table,
    measured_shapes,
    route_table,
    unbroken,
    worked_route,
    writing_lines,
)
from .pictures import number_line, true_sizes, walking_map
from .tasks import Tasks
from .timing import quickest_sharing

MAP_SHARE = 0.4  # of the page's width; the words beside it take the rest
FOUR_BLANKS = unbroken("( ____ , ____ , ____ , ____ )")
COUNT_SHARES = [0.22, 0.26, 0.26, 0.26]
NUMBER_LINE_REACH = 10  # unless a running total goes further
EXAMPLE_STEP = FIVE_STEPS[2]  # it has a positive number, a negative one and a zero

OPENING = (
    "Roger Penrose covered the plane with two rhombuses, a wide one and a narrow one. You will lift a few into 3D, and "
    "find a hidden lattice: a regular grid of points, as on squared paper, numbered by integers (…, −1, 0, 1, 2, …)."
)
IN_CLASS = "In class, do tasks 1, 2, 4 and 5. Tasks 3 and 6 are for quick pairs, or for homework."
EXTRA = "(for quick pairs, or homework)"


def first_page(tasks: Tasks, setter: Typesetter) -> list[Figure]:
    names = setter.paragraph(f"Names: {BLANK * 5}   and   {BLANK * 5}")
    opening = one_under_another([names, setter.paragraph(f"{OPENING} {IN_CLASS}")])
    return [opening, _build(tasks.plan, setter), _look(tasks, setter), _measure(tasks, setter)]


def second_page(tasks: Tasks, setter: Typesetter) -> list[Figure]:
    return [_walk(tasks, setter), _floor(tasks, setter), _harder(tasks, setter)]


def _build(plan: Plan, setter: Typesetter) -> Figure:
    sharing = quickest_sharing(plan)
    then = f", and then {_pieces(sharing.rest_of_surface, plan)} of the surface" if sharing.rest_of_surface else ""
    words = (
        "Cut the pieces apart, keeping outside their grey bands. Never cut a line with ticks. Then follow the guide.\n"
        f"•  One of you starts the surface: score, cut, fold and glue {_pieces(sharing.first_of_surface, plan)}.\n"
        f"•  The other scores, cuts and folds the frame that holds the tiles, {_pieces(sharing.frame, plan)}{then}.\n"
        "•  Together, glue the other seams in the order of their numbers. One holds while the other presses."
    )
    return _task(setter, "1  Build", words)


def _pieces(pieces: list[Piece], plan: Plan) -> str:
    names = sorted(plan.names[piece] for piece in pieces)
    return f"piece {names[0]}" if len(names) == 1 else f"pieces {in_a_list(names)}"


def _look(tasks: Tasks, setter: Typesetter) -> Figure:
    metres = distance_on_shelf(tasks.model.surface) / 1000
    looking = (
        f"Stand the model on a table. From {metres:g} m or more, with one eye closed and the other level with the "
        "model, look along the arrow on its floor. Your partner holds this page upright beside it. Move your head "
        "until the model matches the flat tiling. Then swap. Each corner has the same letter here as on the card."
    )
    question = f"Now take a big step to one side. What changes?  {BLANK * 8}"
    return _task(setter, "2  Look", looking, question, true_sizes(tasks, setter.column.width))


def _measure(tasks: Tasks, setter: Typesetter) -> Figure:
    measuring = (
        "A card face is a tile as it really is on your model. Measure these shapes in the pictures above, in mm and "
        "degrees. If a side is too short for your protractor, draw it longer with a ruler."
    )
    table = measure_table(setter, [[shape] for shape in measured_shapes(tasks)])
    question = "A card face is not the same shape as its flat tile. So how can the two look the same?"
    return _task(setter, f"3  Measure {EXTRA}", measuring, table, question, writing_lines(setter))


def _walk(tasks: Tasks, setter: Typesetter) -> Figure:
    goal = tasks.corners.names[tasks.goal]
    first, second = (worked_route(tasks, route) for route in tasks.routes)
    furthest = max(int(abs(tasks.corners.integers[list(route)]).max()) for route in tasks.routes)
    tables = [
        route_table(setter, 1, [first[0], *(row[:1] for row in first[1:])]),
        route_table(setter, 2, [row[:1] for row in second]),
    ]
    return _task(
        setter,
        "4  Walk",
        _rules_and_map(tasks, setter),
        side_by_side(tables, GAP),
        number_line(setter.column.width, max(NUMBER_LINE_REACH, furthest)),
        f"Compare your two sums. Are they the same?  {BLANK * 2}    So {goal} is {FOUR_BLANKS}.",
        "For quick pairs: walk all the way round one tile. What do its four steps add up to, and why?",
        writing_lines(setter),
    )


def _rules_and_map(tasks: Tasks, setter: Typesetter) -> Figure:
    """The arrows stand right under the map, so that a ruler can slide from one to the other."""
    arrows = steps_figure(setter.typeface, setter.size)
    width = max(arrows.width, MAP_SHARE * setter.column.width)
    under_map = Figure(width, arrows.height, moved(arrows.items, (width - arrows.width) / 2))
    map_and_arrows = one_under_another([walking_map(tasks, width), Figure(0, setter.size / 2, []), under_map])
    beside_map = setter._replace(column=setter.column._replace(width=setter.column.width - width - GAP))
    origin = tasks.corners.names[tasks.corners.origin]
    paragraphs = [
        f"{RULE} Start at corner {origin}, which is {unbroken('(0, 0, 0, 0)')}.",
        "Take one route each, draw it on the map, and fill in its table. The first line is done for you.",
        "For each edge, find the arrow that is parallel to it: lay a ruler along the edge, and slide it down to the "
        "arrows without turning it.\n"
        "•  Walking the same way? Write “with”, and copy its numbers.\n"
        "•  The opposite way? Write “against”, and change every sign: "
        f"{unbroken(in_brackets(EXAMPLE_STEP))} becomes {unbroken(in_brackets(-EXAMPLE_STEP))}.",
        "Then add up each column. The number line helps: start at 0, go right for a positive number, and left for a "
        "negative one.",
    ]
    rules = one_under_another([beside_map.paragraph(words) for words in paragraphs])
    both = side_by_side([rules, map_and_arrows], GAP)
    return both._replace(height=both.height + setter.size / 2)


def _floor(tasks: Tasks, setter: Typesetter) -> Figure:
    goal = tasks.corners.names[tasks.goal]
    riddle = in_brackets(tasks.corners.integers[tasks.riddle])
    return _task(
        setter,
        "5  Find it on the floor",
        f"The floor's grid is a lattice too. {RULE_OF_THE_FLOOR}",
        f"a)  Corner {goal} stands over x1 = ____ , x2 = ____ . Find that point on your model's floor, and stand a "
        f"pencil upright on it. {_pencil_question(tasks, tasks.goal)}",
        f"b)  Another corner is {riddle}. Stand the pencil on its point. {_pencil_question(tasks, tasks.riddle)}",
    )


def _pencil_question(tasks: Tasks, corner: int) -> str:
    if tasks.met_first(corner) == corner:
        return f"Which corner does it meet first?  {BLANK}"
    return f"It meets a lower corner first. Name that one, and one straight above it.  {BLANK * 2}"


def _harder(tasks: Tasks, setter: Typesetter) -> Figure:
    counts = [f"{count.wide} wide, {count.narrow} narrow" for count in tasks.larger_counts]
    return _task(
        setter,
        f"6  A harder question {EXTRA}",
        "Count your tiles: ____ wide and ____ narrow (darker). That is too few to show a rule, so here are counts "
        "from larger patches of Penrose's own pattern. Divide, to three decimal places.",
        *setter.table([["Patch", *counts], ["Wide ÷ narrow"]], COUNT_SHARES, "boxed"),
        f"The ratios close in on (1 + √5) ÷ 2 = {BLANK} , which no fraction equals exactly. Suppose that the pattern "
        "were one block of tiles, repeated like wallpaper. What kind of number would the ratio be? So can it repeat?",
        writing_lines(setter),
    )


def _task(setter: Typesetter, heading: str, *contents: str | Figure) -> Figure:
    """Paragraphs and figures under a heading."""
    figures = [setter.paragraph(content) if isinstance(content, str) else content for content in contents]
    return one_under_another([setter.heading(heading), *figures])
