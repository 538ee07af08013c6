"""Whether a model keeps its picture: the few walls that hold it, and an estimate for a model with all of them."""
