"""What the page shows: the form, a build's results, its command line and the tile editor."""
