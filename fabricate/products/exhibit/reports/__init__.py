"""The report, the lists and assembly.json."""
