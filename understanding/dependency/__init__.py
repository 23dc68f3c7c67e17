"""The robust parser: a learned dependency tree, rewritten as an f-structure."""
