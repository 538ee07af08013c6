"""From parts to the files for the machines."""
