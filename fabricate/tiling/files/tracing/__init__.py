"""From drawn lines and polygons, in any format, to tiles on the lattice."""
