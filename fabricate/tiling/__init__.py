"""Tilings in exact integers.

lattice.py and model.py hold a tiling, and the modules beside them are the paper's constructions and checks.
source.py gets the one that the settings ask for, from generate/ or files/. editing/ changes one a tile at a time.
"""
