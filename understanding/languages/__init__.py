"""A language as one value, and a folder of data for each language."""
