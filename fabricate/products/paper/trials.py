"""Trying other settings on the paper model, so that no advice is given that would be refused."""

from fabricate.errors import FabricateError
from fabricate.messages import Message, joined
from fabricate.products.cures.design import Design
from fabricate.products.cures.faults import NO_CURE, Changes

from .checks import checked_model, layout_for
from .model import PaperModel


class PaperDesign(Design):
    def model_with(self, cure: Changes) -> PaperModel | None:
        """The model after these changes, or None if it would be refused."""
        try:
            return self.changed(cure).model()
        except FabricateError:
            return None

    def model(self) -> PaperModel:
        """Raises a FabricateError if it cannot be made."""
        paper = self.settings.paper
        model = checked_model(self.surface, self.settings, layout_for(self.surface, paper, notes=[]))
        if paper.lesson and self.settings.writes("pdf"):
            from .lesson.checks import check_lesson  # which a plain net does without

            check_lesson(model, self.settings, lambda cure: self.model_with({**cure, "paper.lesson": False}))
        return model


def without_cure(cause: str) -> Message:
    return joined(" ", [cause, NO_CURE])
