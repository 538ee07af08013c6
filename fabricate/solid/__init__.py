"""Closed meshes for 3D printers, and their files."""
