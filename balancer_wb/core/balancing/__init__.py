"""The masses that cancel or reduce a machine's loads."""
