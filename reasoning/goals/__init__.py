"""A question as goals for the prover: as asked, at a time, or in other words."""
