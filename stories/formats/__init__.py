"""File formats, one module each: a file's bytes to its paragraphs, each with its kind and line."""
