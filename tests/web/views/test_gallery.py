"""The gallery holds every template, and its cards say what a build says."""

import re
import shutil
from pathlib import Path

import pytest
from gallery_cards import assert_card_is_current
from PIL import Image

import fabricate
from fabricate.project import catalogue
from fabricate.project.loading import load
from fabricate.web.views import gallery

# These take long to build, so their cards are checked by the products' tests, which build them anyway.
CHECKED_ELSEWHERE = {"foyer", "wall-relief", "table-exhibit", "museum"}


@pytest.fixture(scope="module")
def cards():
    return {card["name"]: card for card in gallery.cards()}


def test_every_template_has_a_use_and_the_lesson_comes_first(cards):
    assert set(cards) == set(fabricate.templates())
    assert next(iter(cards)) == "lesson"
    assert gallery.OTHER_USE not in {card["use"] for card in cards.values()}, "add the template to USES"


def test_a_new_template_is_shown_before_anyone_has_listed_it(monkeypatch, tmp_path):
    for path in catalogue.template_files().values():
        shutil.copy(path, tmp_path)
    (tmp_path / "lamp.toml").write_text("# A lamp\nversion = 1\n")
    monkeypatch.setattr(gallery, "templates", lambda: catalogue.templates() | {"lamp": "A lamp"})
    monkeypatch.setattr(gallery, "load", lambda name, *changes: load(tmp_path / f"{name}.toml", *changes))
    last = gallery.cards()[-1]
    assert (last["name"], last["use"], last["cost"]) == ("lamp", "More models", [])


def test_each_card_gives_a_material_and_then_a_time(cards):
    for card in cards.values():
        material, time = card["cost"]
        assert re.search(r"\d (sheets? of|g$|kg$)", material["text"])
        assert re.search(r"\d (minutes|hours)", time["text"])


@pytest.mark.parametrize("template", sorted(set(fabricate.templates()) - CHECKED_ELSEWHERE))
def test_a_cards_figures_are_current(template):
    built = fabricate.render(template, settings=gallery.opening_values(template) | {"formats": "obj"})
    assert_card_is_current(template, built.report)


def test_a_cards_values_typed_back_give_the_template_but_no_print_beside_paper(cards):
    for name, card in cards.items():
        less_the_print = {"products": "paper,viewer"} if name == "paper-model" else {}
        assert load("paper-model", card["values"]) == load(name, less_the_print)
    assert "print" in load("paper-model").products
    assert "print" not in cards["paper-model"]["description"]


def test_each_template_has_a_small_picture(cards):
    for card in cards.values():
        path = Path(gallery.__file__).parents[1] / card["picture"].lstrip("/")
        assert path.stat().st_size < 60_000
        with Image.open(path) as picture:
            darkest, _ = picture.convert("L").getextrema()
        assert darkest < 128, "run make samples"
