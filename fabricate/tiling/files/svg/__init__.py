"""Reading the lines that a browser shows for an SVG. What it does not imitate gets a note."""
