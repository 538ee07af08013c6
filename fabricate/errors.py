"""The one error that users are meant to see."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

OUT_OF_MEMORY = "The computer ran out of memory. Close other programs, or give fewer tiles or a smaller picture."
# How the system, its loader and libraries in C say so, in errors of other types than MemoryError.
_NO_MEMORY_SIGNS = ("out of memory", "allocate memory", "bad_alloc", "bad allocation", "failed to map segment")


class FabricateError(ValueError):
    """Bad input. The message names the cause and the cure.

    Where the cure is a change of settings, `cure` holds it too, as values by their full keys.
    `setting` is the full key of the value that is refused, if one is. Unless it is given, it is the cure's first key.
    """

    def __init__(self, *message: object, cure: Mapping[str, object] | None = None, setting: str | None = None) -> None:
        super().__init__(*message)
        self.cure = dict(cure or {})
        self.causes: dict[str, str] = {}  # by a key of the cure, where that change has a cause or a cost of its own
        # Gives up what the cure would keep. A template takes it, and its message is the note, with the way back.
        self.fallback: FabricateError | None = None
        self.setting = setting or next(iter(self.cure), None)

    @property
    def message(self) -> str:
        """As str(error), but a Message keeps its fields."""
        return self.args[0] if len(self.args) == 1 and isinstance(self.args[0], str) else str(self)


def is_out_of_memory(error: BaseException) -> bool:
    """Whether this error, or one that led to it, comes of a lack of memory."""
    if isinstance(error, MemoryError) or any(sign in str(error).lower() for sign in _NO_MEMORY_SIGNS):
        return True
    return error.__context__ is not None and is_out_of_memory(error.__context__)


@contextmanager
def about(setting: str) -> Iterator[None]:
    """Name this setting in any refusal that names none. Code that reads a file does not know which setting gave it."""
    try:
        yield
    except FabricateError as refusal:
        refusal.setting = refusal.setting or setting
        raise
