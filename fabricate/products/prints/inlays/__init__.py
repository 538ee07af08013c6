"""A second colour on any printer."""
