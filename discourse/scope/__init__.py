"""The order in which the quantifiers and the negation of a clause apply."""
