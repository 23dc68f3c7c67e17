"""Text to tokens and sentences, with speech marked off from narration."""
