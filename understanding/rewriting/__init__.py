"""Clauses that say more than their words do, rewritten in full: ellipsis, exceptions."""
