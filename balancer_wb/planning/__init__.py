"""Which weights or holes are needed, and their sizes. Nothing here changes a document."""
