"""The form follows the declaration of the settings, and messages use its labels."""

import pickle
import re

import pytest
from pydantic import Field
from pydantic.fields import FieldInfo

from fabricate.errors import FabricateError
from fabricate.messages import Advice, Change, Entry, Key, Message, Value
from fabricate.project.effects import NEEDS, no_effect
from fabricate.project.loading import FIELDS, load
from fabricate.project.settings import MAIN_KEYS
from fabricate.project.values.field_types import Length
from fabricate.web.views import form
from fabricate.web.views.labels import CHOICE_LABELS, in_labels

KEY_OR_FLAG = re.compile(r"\b(tiling|surface|paper|cutter|print|exhibit)\.[a-z]|--[a-z]")


def fields_in(sections):
    return {field["key"]: field for section in sections for field in section["fields"]}


@pytest.fixture(scope="module")
def sections():
    return form.sections()


def test_every_setting_has_a_field_with_a_label_of_its_own(sections):
    fields = fields_in(sections)
    assert set(fields) == set(FIELDS) - {"version"}
    assert len({field["label"] for field in fields.values()}) == len(fields)
    assert {key for key, field in fields.items() if field["main"]} == MAIN_KEYS
    for field in fields.values():
        assert field["help"]
        assert not KEY_OR_FLAG.search(field["help"]), field


@pytest.mark.parametrize(
    ("key", "kind", "unit"),
    [
        ("tiling.tiles", "text", ""),
        ("paper.tab", "text", "mm"),
        ("surface.eye", "text", "mm"),
        ("exhibit.ballast", "text", "kg"),
        ("print.overhang", "text", "°"),
        ("paper.frame", "choice", ""),
        ("products", "choices", ""),
        ("print.vase", "switch", ""),
        ("cutter.cut_colour", "colour", ""),
        ("colours", "text", ""),
        ("font", "file", ""),
        ("title", "words", ""),
        ("exhibit.directions", "words", ""),
    ],
)
def test_kind_and_unit_come_from_the_type(sections, key, kind, unit):
    field = fields_in(sections)[key]
    assert (field["kind"], field["unit"]) == (kind, unit)


@pytest.mark.parametrize(("key", "heading"), [("paper.rim_height", "Paper model"), ("lamp.rim_height", "Lamp")])
def test_a_new_setting_without_a_title_appears(monkeypatch, key, heading):
    monkeypatch.setitem(FIELDS, key, FieldInfo.from_annotated_attribute(Length, Field(2.0)))
    section = next(section for section in form.sections() if section["label"] == heading)
    field = section["fields"][-1]
    assert (field["key"], field["label"], field["unit"], field["main"]) == (key, "Rim height", "mm", False)


def test_every_choice_and_suggestion_is_accepted(sections):
    fields = fields_in(sections)
    offered = {key: [choice["value"] for choice in field["choices"]] for key, field in fields.items()}
    assert "Letter" in offered["paper.page"]
    assert "prusa-mk4" in offered["print.bed"]
    for key, values in offered.items():
        assert set(CHOICE_LABELS.get(key, ())) <= set(values)
        for value in values:
            load(overrides={key: value})


@pytest.mark.parametrize(
    ("field", "typed", "reworded"),
    [
        (Advice("print.vase", False, "Give"), "Give print.vase = false", "Turn “Vase mode” off"),
        (Advice("print.keyhole", False), "print.keyhole = false", "turn “Keyholes” off"),
        (Advice("print.style", "upright", "Give"), 'Give print.style = "upright"', "Set “Print style” to “Upright”"),
        (Advice("paper.teams", 2, "set"), "set paper.teams = 2", "set “Teams” to 2"),
        (Advice("tiling.crop", False, "Leave out", "--crop"), "Leave out --crop", "Turn “Keep only tiles in view” off"),
        (Change("paper.frame", "tray"), 'paper.frame = "tray"', "“Frame” set to “Tray”"),
        (Change("exhibit.kerf", 2.0), "exhibit.kerf = 2", "“Kerf” set to 2"),
        (Message("{paper.tab}, {paper.tabs}"), "paper.tab, paper.tabs", "“Tab depth”, “Glue tabs”"),
        (Value("exhibit.mount", "floor"), '"floor"', "“On the floor”"),
        (Value("print.grooves", False), "false", "off"),
        (Key("tiling.largest", "--largest"), "--largest", "“Keep the largest part”"),
        (Entry("title", "'{print.bed}'"), "title = '{print.bed}'", "“Title”: '{print.bed}'"),
    ],
)
def test_settings_are_worded_for_the_terminal_and_for_the_page(field, typed, reworded):
    message = Message("({field})", field=field)
    assert message == f"({typed})"
    assert in_labels(message) == in_labels(pickle.loads(pickle.dumps(message))) == f"({reworded})"


def test_file_names_and_plain_words_are_left_alone():
    message = Message("The title and the font of {name}.", name="tiling.json, paper.page and {paper.picture}.png")
    assert in_labels(message) == message


def test_no_key_is_left_in_a_refused_value_or_a_note_on_effects():
    for key in FIELDS:
        for need in NEEDS[key]:
            assert not KEY_OR_FLAG.search(in_labels(no_effect([key], need.lack)))
        with pytest.raises(FabricateError) as refusal:
            load(overrides={key: "\x01"})
        assert in_labels(refusal.value.message).startswith(f"“{FIELDS[key].title}”: ")
