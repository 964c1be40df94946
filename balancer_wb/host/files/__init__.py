"""Opening models, and writing their files."""
