"""Reading the lines of a DXF drawing."""
