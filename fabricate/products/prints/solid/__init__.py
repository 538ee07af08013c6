"""The body under the surface, what is sunk into it, and how it lies on the bed."""
