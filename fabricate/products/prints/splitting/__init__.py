"""A print that is larger than the bed: its parts, and the keys that join them."""
