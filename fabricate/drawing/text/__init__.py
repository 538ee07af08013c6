"""Words on a page: fonts, shaping, line breaks, single strokes, and room for labels."""
