"""What a study has found, as data. All figures are worked out here or below."""

JSON_VERSION = 1
