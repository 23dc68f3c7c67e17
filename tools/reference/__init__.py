"""The parts of `fit_reference.py`."""
