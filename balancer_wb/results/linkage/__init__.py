"""The result of balancing a linkage."""
