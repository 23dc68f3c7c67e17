"""The continuity check: pairs of passages that z3 shows cannot both be true."""
