"""What a story leaves to its reader: why, what next, where and when, from what is told nearby."""
