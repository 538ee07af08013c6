"""The lattice: the edges alone, as struts that stand on a foot. Its shadow is the tiling."""
