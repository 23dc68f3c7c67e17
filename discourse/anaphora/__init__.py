"""What pronouns, names and definite descriptions refer to."""
