"""Doing as a refusal or a warning says ends it, and nothing that the user owns is changed for them."""

import tomllib

import pytest
from cures import faults_in, ordinary_settings

import fabricate
from fabricate import FabricateError
from fabricate.messages import Key, Message, sentences_of, with_cure, worded
from fabricate.pipeline import job
from fabricate.pipeline.advice import with_values_kept
from fabricate.products.table import Row
from fabricate.products.viewer import model
from fabricate.project.loading import load

VIEWER = {"products": "viewer"}


@pytest.mark.parametrize("template", fabricate.templates())
def test_every_cure_works_in_ordinary_builds(template):
    """benchmarks/advice.py runs as many more of these as there is time for."""
    is_slow = "exhibit" in load(template).products
    for seed in (2,) if is_slow else (0, 1, 2):
        settings = ordinary_settings(template, seed)
        assert faults_in(template, settings) == [], settings


def refusal_of(template, settings):
    with pytest.raises(FabricateError) as caught:
        fabricate.render(template, settings=settings)
    return caught.value


def with_a_viewer_that(check, monkeypatch):
    viewer = job.PRODUCTS[-1]

    def set_up(surface, settings, progress):
        check(settings)
        return viewer.set_up(surface, settings, progress)

    monkeypatch.setattr(job, "PRODUCTS", [Row("viewer", set_up, viewer.formats, viewer.most_tiles)])


@pytest.mark.parametrize(
    ("template", "cure"),
    [
        ("wall-relief", {"print.bed": "900x900x900"}),
        ("table-exhibit", {"exhibit.sheet": "3000x2000"}),
        ("foyer", {"paper.page": "3000x2000"}),
        ("foyer", {"surface.width": 700.0}),
        ("foyer", {"tiling.seed": 3}),
    ],
)
def test_a_templates_machine_size_and_tiling_never_give_way(monkeypatch, template, cure):
    ((key, value),) = cure.items()

    def check(settings):
        section, name = key.split(".")
        if getattr(getattr(settings, section), name) != value:
            raise FabricateError("It does not fit.", cure=cure)

    with_a_viewer_that(check, monkeypatch)
    assert refusal_of(template, VIEWER | {"tiles": 20}).cure == cure


def test_a_value_that_gives_way_has_its_cause_its_units_and_its_cost(monkeypatch):
    def check(settings):
        if settings.paper.tab < 32:
            raise FabricateError("The tabs tear. That takes 2.5 h more. Give deeper ones.", cure={"paper.tab": 32.0})

    with_a_viewer_that(check, monkeypatch)
    built = fabricate.render("foyer", settings=VIEWER)
    assert built.report["warnings"] == [
        "The tabs tear. So the template's paper.tab was changed from 25 mm to 32 mm. That takes 2.5 h more."
    ]
    assert tomllib.loads(built.files["project.toml"].decode())["paper"]["tab"] == 32


def test_values_that_give_way_for_one_cause_share_a_note(monkeypatch):
    def check(settings):
        if settings.print.vase:
            raise FabricateError("It is too fine.", cure={"print.style": "plaque", "print.vase": False})

    with_a_viewer_that(check, monkeypatch)
    (note,) = fabricate.render("quick-print", settings=VIEWER).report["warnings"]
    assert note.count("It is too fine.") == 1
    assert '"upright" to "plaque", and its print.vase was changed from true to false.' in note


def test_a_cure_that_repeats_a_value_that_gave_way_says_why():
    (warning,) = with_values_kept([with_cure("It sags.", {"paper.weight": 200})], {"paper.tab": 32})
    assert warning.cure == {"paper.weight": 200, "paper.tab": 32}
    assert "tried with paper.tab = 32, as in this build. Give that too, or the template may go back" in warning


@pytest.mark.parametrize(
    ("template", "key", "typed", "cured"),
    [
        ("paper-model", "paper.page", "A44", "A4"),
        ("paper-model", "paper.page", "leter", "Letter"),
        ("paper-model", "paper.page", "big", "A4"),
        ("paper-model", "paper.frame", "cube", "box"),
        ("foyer", "paper.frame", "cube", "tray"),
        ("lesson", "tiling.tiles", "many", 10),
        ("lesson", "surface.eye", "near", None),
        ("desk-print", "print.bed", "bambu p2s", None),  # and not the far larger bambu-h2s
        ("paper-model", "formats", "pdf, htlm", ["pdf", "html"]),
        ("lesson", "products", "cake", ["paper", "viewer"]),
    ],
)
def test_a_refused_value_is_cured_by_the_nearest_or_else_the_usual_one(template, key, typed, cured):
    with pytest.raises(FabricateError) as refusal:
        load(template, {key: typed})
    assert refusal.value.cure == {key: cured}
    load(template, refusal.value.cure)


def test_an_edge_that_cannot_be_read_is_cured_by_the_templates_width():
    cure = refusal_of("quick-print", {"edge": "big"}).cure
    assert load("quick-print", {"surface.edge": "big"} | cure) == load("quick-print")


@pytest.mark.parametrize(("tiles", "is_lesson_size"), [(10, True), (60, False)])
def test_no_cure_pulls_against_the_way_back_to_the_lesson(tiles, is_lesson_size):
    settings = {"products": ["paper"], "formats": ["pdf"], "tiling.tiles": tiles, "paper.frame": "none"}
    report = fabricate.render("lesson", settings=settings).report
    assert {cure["paper.frame"] for cure in report["cures"] if "paper.frame" in cure} == {"box"}
    (sagging,) = [words for words in report["warnings"] if "may not keep its picture" in words]
    assert ("earlier note" in sagging) != is_lesson_size


def test_a_templates_vase_mode_does_not_make_a_lattices_wall_idle():
    settings = {"products": ["print"], "formats": ["stl"], "tiling.tiles": 10, "print.style": "lattice"}
    report = fabricate.render("quick-print", settings=settings | {"print.wall": 2}).report
    assert not [words for words in report["warnings"] if "print.wall has no effect" in words]


def test_card_in_pounds_is_told_its_weight_in_grams():
    assert "176 for 65 lb cover" in str(refusal_of("paper-model", {"paper.weight": "65 lb"}))


def test_a_cure_holds_when_the_templates_value_no_longer_gives_way(monkeypatch):
    """At 3 m wide the eye moves out. The width that suits that eye does not suit the template's own."""

    def check(settings):
        widest = 900.0 if settings.surface.eye > 4000 else 800.0
        if settings.surface.width > widest:
            raise FabricateError(f"It is too wide. Give {widest} mm.", cure={"surface.width": widest})

    with_a_viewer_that(check, monkeypatch)
    refusal = refusal_of("foyer", VIEWER | {"width": "5 m"})
    assert str(refusal) == "It is too wide. Give surface.width = 800."
    assert refusal.cure == {"surface.width": 800}


@pytest.mark.parametrize(
    "settings",
    [
        {"paper.tab": 1, "paper.weight": 5000, "products": "paper", "formats": "svg", "tiling.tiles": 5},
        {"surface.edge": 0, "products": "paper", "formats": "svg", "tiling.tiles": 5, "paper.frame": "none"},
        {"surface.eye": -3},
        {"surface.eye": 10},
        {"surface.distance": 15},
        {"surface.projection": "wierinag"},
        {"surface.projection": "1,2"},
        {"tiling.turn": 11},
        {"tiling.method": "grow", "tiling.seed": 4},
        {"tiling.compact": True, "tiling.tiles": 2},
        {"formats": "stl"},
        {"print.nozzle": 0.6, "paper.page": "A3", "tiling.aspect": 2, "print.bed": "prusa-mk4"},
        {"surface.width": "1.200"},
    ],
    ids=str,
)
def test_advice_that_is_no_products_own_has_a_cure_that_works(settings):
    settings = VIEWER | settings
    try:
        cures = fabricate.render("paper-model", settings=settings).report["cures"]
    except FabricateError as refusal:
        cures = [refusal.cure]
    assert cures and all(cures)
    assert faults_in("paper-model", settings) == []


@pytest.mark.parametrize(
    ("settings", "most"),
    [
        ({"tiles": 300_000, "products": "print, paper"}, 25_000),
        ({"tiles": 9_000_000, "products": "exhibit"}, 1000),
        ({"tiles": 300_000, "method": "grow", "products": "viewer"}, 50_000),
    ],
)
def test_too_many_tiles_are_cured_by_the_strictest_limit(settings, most):
    assert refusal_of("paper-model", settings).cure == {"tiling.tiles": most}


def test_a_tiling_of_ones_own_that_is_too_large_is_cured_by_the_products(tmp_path):
    fabricate.write_tiling(fabricate.generate(1001), tmp_path / "large.json")
    settings = {"file": tmp_path / "large.json", "products": "exhibit, viewer"}
    assert refusal_of("paper-model", settings).cure == {"products": ["viewer"]}
    alone = refusal_of("paper-model", settings | {"products": "exhibit"})
    assert not alone.cure and "No setting will do" in str(alone)


def test_the_viewers_limit_has_a_cure_that_works(monkeypatch):
    monkeypatch.setattr(model, "MOST_TRIANGLES", 2000)
    settings = {"formats": "stl, html"}
    (cure,) = fabricate.render("desk-print", settings=settings).report["cures"]
    assert cure["tiling.tiles"] < 200
    assert fabricate.render("desk-print", settings=settings | cure).report["warnings"] == []


def test_a_value_that_was_misread_is_cured_by_its_other_reading():
    assert refusal_of("paper-model", VIEWER | {"eye": 1.5}).cure == {"surface.eye": "1.5m"}


@pytest.mark.parametrize(
    ("cures", "fault"),
    [
        ({5: {}}, "a refusal has no cure"),
        ({5: {"paper.tab": 6}, 6: {"paper.tab": 5}}, "refusals go round"),
        ({5: {"paper.tab": 6}, 6: {}}, "a cure leads to a dead end"),
    ],
)
def test_bad_advice_is_found_out(monkeypatch, cures, fault):
    def check(settings):
        raise FabricateError(
            f"Tabs are {'odd' if settings.paper.tab == 5 else 'even'}.", cure=cures[settings.paper.tab]
        )

    with_a_viewer_that(check, monkeypatch)
    assert [found.partition(":")[0] for found in faults_in("paper-model", VIEWER)] == [fault]


def test_sentences_keep_their_settings():
    message = Message("{inner} Give {paper.tab}.", inner=Message("{key} is 2.5 mm {{}}.", key=Key("paper.margin")))
    sentences = [worded(sentence, lambda field: field.key.upper()) for sentence in sentences_of(message)]
    assert sentences == ["PAPER.MARGIN is 2.5 mm {}.", "Give PAPER.TAB."]
