"""The construction rules: one module for each kind of phrase or clause."""
