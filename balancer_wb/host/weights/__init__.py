"""The solid of a counterweight, and its place on its link."""
