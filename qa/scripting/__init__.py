"""Dialogues that programs run: test scripts and the batch protocol."""
