"""Views of what was understood, one module for each: text, exports and the web page."""
