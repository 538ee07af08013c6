"""Everything that is printed for a model with fittings: its parts and their pockets, a stand, a caption."""
