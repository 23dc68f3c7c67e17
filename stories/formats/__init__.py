"""File formats, one module each: the prose of a file, with its paragraphs marked."""
