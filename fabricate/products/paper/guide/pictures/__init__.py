"""The pictures of a step: the flat piece, the folded one, and the side from which that is drawn."""
