"""The search for a cure, on a toy product whose faults depend on a few settings."""

import pytest

from fabricate.errors import FabricateError
from fabricate.products.cures.design import WIDTH, Design
from fabricate.products.cures.faults import EDGE, Fault
from fabricate.products.cures.search import Budget, Search, Trial, first_cure
from fabricate.project.loading import load, with_changes
from fabricate.surface.source import surface_for
from fabricate.tiling.source import tiling_for

TAB, MARGIN = "paper.tab", "paper.margin"
AMPLE = Budget(slow=20, quick=20)


def design_with(changes=None):
    settings = with_changes(load(), {"tiling.tiles": 5, TAB: 6, MARGIN: 10} | (changes or {}))
    return Design(surface_for(tiling_for(settings.tiling, [], lambda *progress: None), settings), settings)


class Toy(Search):
    """`faults_of(tab, margin)` gives its warnings, or raises its refusal."""

    def __init__(self, faults_of, changes=None):
        super().__init__(design_with(changes))
        self.faults_of = faults_of
        self.shaped = []

    def shape(self, trial):
        paper = trial.design.settings.paper
        self.shaped.append((paper.tab, paper.margin))
        return self.faults_of(paper.tab, paper.margin)

    def built(self, *faults, budget=AMPLE, earlier=()):
        return [trial.changes for trial in self.trials(Trial(self.design, faults), budget, earlier=earlier)]


def always_warned(tab, margin):
    return [Fault("shallow", {TAB: tab + 0.1})]


def always_refused(tab, margin):
    raise Fault("shallow", {TAB: tab + 0.1})


@pytest.mark.parametrize(("faults_of", "shaped"), [(always_warned, 3), (always_refused, 7)])
def test_it_gives_up_within_its_budget(faults_of, shaped):
    toy = Toy(faults_of)
    toy.built(Fault("shallow", {TAB: 7}), budget=Budget(slow=3, quick=7))
    assert len(toy.shaped) == shaped


def test_it_never_turns_back():
    toy = Toy(lambda tab, margin: [Fault("deep", {TAB: tab - 0.5})])
    assert toy.built(Fault("shallow", {TAB: 9})) == [{TAB: 9}]
    assert toy.built(Fault("narrow", {MARGIN: 8}), earlier=[{MARGIN: 12}]) == []


def test_no_settings_are_shaped_twice_by_another_road_or_in_another_search():
    both = Fault("small", {TAB: 9}, {MARGIN: 12}, {TAB: 9, "paper.lesson": False})
    toy = Toy(lambda tab, margin: [both])
    assert toy.built(both) == toy.built(both) == [{TAB: 9}, {TAB: 9, MARGIN: 12}, {MARGIN: 12}]
    assert toy.shaped == [(9, 10), (9, 12), (6, 12)]


def test_the_trial_with_the_fewest_kinds_of_fault_is_followed_first():
    def faults_of(tab, margin):
        if (tab, margin) == (7, 10):
            return [Fault("narrow", {MARGIN: 20}), Fault("odd")]
        return [Fault("narrow", {MARGIN: 15})] if (tab, margin) == (8, 10) else []

    toy = Toy(faults_of)
    toy.built(Fault("shallow", {TAB: 7}, {TAB: 8}, {TAB: 9}))
    assert toy.shaped == [(7, 10), (8, 10), (8, 15), (9, 10), (7, 20)]


def test_every_fault_is_first_tried_at_once_and_each_change_knows_its_cause():
    toy = Toy(lambda tab, margin: [])
    faults = [Fault("shallow", {TAB: 9}), Fault("narrow", {MARGIN: 12})]
    first = next(toy.trials(Trial(toy.design, faults), AMPLE))
    assert first.changes == {TAB: 9, MARGIN: 12}
    assert first.causes == {TAB: faults[0], MARGIN: faults[1]}


def test_a_size_is_given_in_the_users_terms_and_goes_at_least_as_far():
    toy = Toy(lambda tab, margin: [], {WIDTH: 200, EDGE: None})
    edge = toy.design.surface.edge
    assert toy.built(Fault("odd", {EDGE: edge * 1.2345}, {EDGE: edge * 0.7777})) == [{WIDTH: 247}, {WIDTH: 155}]


def test_the_first_cure_passes_over_guesses_that_are_out_of_range_refused_or_of_no_use():
    def works(design):
        if design.settings.paper.tab == 7:
            raise FabricateError("odd")
        return design.settings.paper.tab > 8

    assert first_cure(design_with(), ({TAB: tab} for tab in (-1, 7, 8, 9, 10)), works) == {TAB: 9}
