"""From text to f-structures: words, two parsers, and the data of each language."""
