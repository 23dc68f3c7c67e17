"""The robust parser: a Universal Dependencies tree, rewritten as an f-structure."""
