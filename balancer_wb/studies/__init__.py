"""The life cycle of a study: read, plan, insert, measure, describe."""
