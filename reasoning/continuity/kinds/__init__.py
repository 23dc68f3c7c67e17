"""One module for each kind of contradiction."""
