"""The search for guesses that make a mechanism of the evidence."""
