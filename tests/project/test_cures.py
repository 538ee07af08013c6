"""Following cures, with attempts whose faults are known."""

import pytest

from fabricate.errors import FabricateError
from fabricate.project.cures import MOST_TRIALS, follow_cures
from fabricate.project.loading import load


def followed(attempt, may_take=lambda refusal: True):
    with pytest.raises(FabricateError) as first:
        attempt(load())
    return follow_cures(first.value, load(), attempt, may_take)


def needs_deep_tabs_and_then_a_margin(settings):
    if settings.paper.tab < 9:
        raise FabricateError("shallow", cure={"paper.tab": 9})
    if settings.paper.margin < 20:
        raise FabricateError("narrow", cure={"paper.margin": 20})


def test_a_cure_that_uncovers_another_fault_is_followed():
    trial = followed(needs_deep_tabs_and_then_a_margin)
    assert trial.standing is None
    assert trial.cure == {"paper.tab": 9, "paper.margin": 20}
    assert (trial.settings.paper.tab, trial.settings.paper.margin) == (9, 20)


def test_a_cure_that_is_turned_down_leaves_its_refusal_standing():
    trial = followed(needs_deep_tabs_and_then_a_margin, lambda refusal: "paper.tab" in refusal.cure)
    assert (str(trial.standing), trial.cure) == ("narrow", {"paper.tab": 9})


@pytest.mark.parametrize(("step", "taken"), [(0, 0), (-1000, 0), (0.5, MOST_TRIALS)])
def test_a_cure_that_leads_nowhere_is_given_up(step, taken):
    def never_enough(settings):
        raise FabricateError("shallow", cure={"paper.tab": settings.paper.tab + step})

    trial = followed(never_enough)
    assert trial.standing and len(trial.cured) == taken
