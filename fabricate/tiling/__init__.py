"""Tilings in exact integers: the lattice, generators, readers and writers."""
