"""The fitted guesser: ranks partial proofs by weighted features."""
