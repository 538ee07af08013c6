"""A lesson on the paper model: a worksheet of two pages, and a page for the teacher."""
