"""What is said, thought or wished."""
