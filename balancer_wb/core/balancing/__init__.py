"""Which masses cancel or lessen those loads."""
