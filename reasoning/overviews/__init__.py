"""What no one sentence says: who the characters are, how they are tied, and what matters most."""
