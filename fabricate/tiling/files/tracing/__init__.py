"""From drawn lines, in any format, to tiles (find_tiles.py), and from those to the lattice (to_lattice.py)."""
