"""What is wrong with a product, and guesses at what would end it. No guess is named until it has been built."""

from collections.abc import Iterable, Mapping

from fabricate.errors import FabricateError
from fabricate.messages import Message
from fabricate.surface.model import Surface

Changes = Mapping[str, object]  # values by their full keys

EDGE = "surface.edge"  # a guess gives any size as an edge, which the search puts in the user's own terms
NO_CURE = "No setting was found that ends this."


class Fault(FabricateError):
    """Raised, it is a refusal; put in a list, it is a warning. A warning with no guesses only informs.

    The guesses come best first.
    `otherwise` is a sentence on what can be done by hand, or by a change that cannot be tried.
    """

    def __init__(self, cause: str, *guesses: Changes, otherwise: str = "", setting: str | None = None) -> None:
        super().__init__(cause, setting=setting)
        self.guesses = [guess for guess in guesses if guess]
        self.otherwise = otherwise

    @property
    def kind(self) -> str:
        """The same for the same fault in another build, whatever its figures."""
        return self.message.template if isinstance(self.message, Message) else self.message


def kinds_of(faults: Iterable[Fault]) -> set[str]:
    return {fault.kind for fault in faults}


def scaled_by(factor: float, surface: Surface) -> Changes:
    return {EDGE: surface.edge * factor}


def other_sizes(surface: Surface) -> list[Changes]:
    """For a fault that comes of how a model happens to be divided, which any other size may end."""
    return [scaled_by(factor, surface) for factor in (0.9, 1.1)]
