"""The order in which the pieces go together, and their names and numbers."""
