"""Each option, declared once. It needs no library, so the command line runs in any Python."""
