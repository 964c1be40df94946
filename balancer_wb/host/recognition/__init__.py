"""From solids to a linkage: which parts count, how they are joined, and which move as one."""
