"""The solid of a counterweight, and its mounting on its link."""
