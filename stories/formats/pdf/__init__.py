"""PDF: lines of text with their places, less the page's furniture, gathered into paragraphs."""
