"""Drawing the sheets that are cut out, for a printer or a cutting machine."""
