"""The data that `fit_gate.py` fits the gate to."""
