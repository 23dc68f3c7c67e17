"""The divisions of a story: which paragraphs are headings, and the chapters that they open."""
