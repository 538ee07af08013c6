"""Documents for people to read: pages that fill with headings, text, tables, panels and pictures."""
