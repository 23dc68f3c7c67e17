"""Sums: a story's amounts as equations, solved exactly."""
