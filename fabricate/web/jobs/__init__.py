"""Slow work, done in child processes so that it can be stopped."""
