"""drawings.pdf: how to build the exhibit, for a workshop that has never seen it."""
