"""The workbench. It calls `api`, and holds no mechanics."""
