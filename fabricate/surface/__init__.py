"""The tiling lifted to flat convex faces, in millimetres."""
