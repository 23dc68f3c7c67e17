"""The language of the prover: formulas, their supports, and verdicts."""
