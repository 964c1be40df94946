"""From a linkage and a goal to the solids that reach it."""
