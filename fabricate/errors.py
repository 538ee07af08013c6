"""The one error that users are meant to see."""


class FabricateError(ValueError):
    """Bad input. The message names the cause and the cure."""
