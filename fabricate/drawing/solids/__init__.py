"""Pictures of solids: as outlines with what is hidden removed, or as pixels."""
