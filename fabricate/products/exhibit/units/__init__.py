"""A panel on its bracket, for each tile."""
