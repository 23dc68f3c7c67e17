"""Cuts a ground slice from the knowledge base, and has z3 decide it."""
