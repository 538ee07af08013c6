"""What the tile editor needs: the edits, and the tiles that it offers."""
