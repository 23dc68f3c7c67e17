"""What is said, thought or wished, and who says it."""
