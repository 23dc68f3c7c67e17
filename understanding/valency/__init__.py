"""Verb frames after TULE, and the matching of a verb's dependents to them."""
