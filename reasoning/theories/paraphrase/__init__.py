"""What a literal also says in other words, by the rules of `paraphrase.toml`."""
