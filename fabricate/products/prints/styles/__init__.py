"""The styles of print."""
