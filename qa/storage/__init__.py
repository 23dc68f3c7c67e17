"""What is written to disk: saved sessions and the cache."""
