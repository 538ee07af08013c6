"""Keyholes, by which a print hangs on a wall."""
