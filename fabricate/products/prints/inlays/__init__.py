"""The shapes of inlays and their recesses, and the plates on which they are printed."""
