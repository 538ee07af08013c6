"""The check of a gallery card, for the tests that build its template whole anyway."""

from fabricate.web.views.gallery import cards
from fabricate.web.views.results import main_cost


def assert_card_is_current(template, report):
    (card,) = [card for card in cards() if card["name"] == template]
    assert card["cost"] == main_cost(report), f"run python docs/make_gallery.py {template}"
