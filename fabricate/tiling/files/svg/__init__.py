"""Reading the lines that a browser shows for an SVG. What it does not imitate gets a note."""

UNKNOWN_CONTENTS = "data-unknown-contents"  # marks a pattern from a PDF, which may hold anything
