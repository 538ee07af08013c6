"""An exhibit's refusals and warnings name values that end them, and keep to the user's sheet."""

import warnings

import pytest

import fabricate
from fabricate.products.exhibit import cures

SOLD = {1, 1.5, 2, 3, 4, 6, 9, 12, 15, 18, 21, 24, 30}
FEW = {"tiling.tiles": 5, "products": "exhibit", "formats": "csv"}


def advice(template, settings):
    """Each warning, with its cure."""
    report = fabricate.render(template, settings=FEW | settings).report
    return dict(zip(report["warnings"], report["cures"], strict=True))


def refusal(template, settings):
    with pytest.raises(fabricate.FabricateError) as raised:
        advice(template, settings)
    return raised.value


@pytest.mark.parametrize(
    ("settings", "causes"),
    [
        ({"exhibit.structure_thickness": 6, "exhibit.eye_height": 1500}, ["will sway", "wheelchair user's eye"]),
        ({"exhibit.ballast": 10, "exhibit.brackets": "printed"}, ["tips the exhibit", "printer's bed"]),
        ({"surface.width": 250}, ["does not close round"]),
    ],
)
def test_one_set_of_values_ends_every_warning(settings, causes):
    settings = {"surface.width": 500} | settings
    told = advice("museum", settings)
    offered = [cure for cause in causes for words, cure in told.items() if cause in words]
    cure = offered[0]
    assert cure and offered == [cure] * len(causes)
    assert all(key in words for key in cure for words in told if told[words])
    assert {value for key, value in cure.items() if key.endswith("thickness")} <= SOLD
    assert "surface.edge" not in cure

    after = advice("museum", settings | cure)
    assert not any(after.values())
    assert not [words for words in after for cause in causes if cause in words]


def test_a_model_too_tall_for_a_seated_eye_is_told_a_smaller_width():
    tall = {"tiling.tiles": 12, "tiling.aspect": 0.3, "surface.width": 720, "exhibit.eye_height": 1700}
    (cure,) = [cure for words, cure in advice("museum", tall).items() if "wheelchair user's eye" in words]
    assert cure["surface.width"] < 720
    assert not [words for words in advice("museum", tall | cure) if "wheelchair" in words or "template's" in words]


@pytest.mark.parametrize(("height", "is_told"), [(1700, False), (1800, True)])
def test_a_ring_above_standing_adults_says_so(height, is_told):
    told = advice("museum", {"surface.width": 500, "exhibit.eye_height": height})
    (ring,) = [words for words in told if words.startswith("The ring is")]
    assert ("standing adults cannot reach it" in ring) == is_told


def test_a_warning_that_no_setting_ends_says_so():
    told = advice("museum", {"surface.width": 400, "exhibit.least_push": 5000, "exhibit.sheet": "600x400"})
    hopeless = [words for words in told if "No setting was found" in words]
    assert hopeless and not any(told[words] for words in hopeless)
    assert not any("exhibit.sheet" in cure for cure in told.values())


def test_tiles_too_large_for_the_sheet_are_told_an_edge_that_fits_it():
    large = {"surface.edge": 400}
    cure = refusal("table-exhibit", large).cure
    assert cure["surface.edge"] < 400 and "exhibit.sheet" not in cure
    built = fabricate.render("table-exhibit", settings=FEW | cure)
    assert b'sheet = "600x400"' in built.files["project.toml"]


def test_another_sheet_is_named_only_where_no_size_fits():
    refused = refusal("table-exhibit", {"exhibit.sheet": "100x100"})
    assert "No size was found" in str(refused) and list(refused.cure) == ["exhibit.sheet"]


def test_a_sound_exhibit_is_shaped_once(monkeypatch):
    shaped = []
    shape = cures.checked_assembly
    monkeypatch.setattr(cures, "checked_assembly", lambda *given: shaped.append(given) or shape(*given))
    assert not advice("table-exhibit", {})
    assert len(shaped) == 1


def test_a_slot_with_a_doubled_corner_brings_no_warning_from_a_library():
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        advice("museum", {"tiling.tiles": 18, "surface.width": 800, "tiling.seed": 13})


def test_a_wedge_that_shows_is_named_and_told_larger_tiles(monkeypatch):
    """The search for brackets hides nearly every wedge, so one is marked as showing on these tiles alone."""
    shape = cures.checked_assembly

    def with_a_wedge_in_sight(surface, *others):
        assembly = shape(surface, *others)
        assembly.units[1].wedge_shows = surface.edge < 60
        return assembly

    monkeypatch.setattr(cures, "checked_assembly", with_a_wedge_in_sight)
    ((words, cure),) = [each for each in advice("table-exhibit", {}).items() if "not quite hide" in each[0]]
    assert "1 wedge (W2)" in words and cure["surface.edge"] >= 60


def test_an_eye_too_low_for_the_mount_is_told_a_height_at_which_the_plinth_holds():
    low = {"surface.width": 600, "exhibit.eye_height": 300}
    cure = refusal("museum", low).cure
    assert list(cure) == ["exhibit.eye_height"]
    checks = fabricate.render("museum", settings=FEW | low | cure).report["exhibit"]["checks"]
    plinth = [check for check in checks if " PL" in check["member"]]
    assert plinth and all(check["stress_mpa"] <= check["limit_mpa"] for check in plinth)
