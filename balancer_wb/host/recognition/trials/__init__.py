"""What speaks against a reading, at rest and in motion."""
