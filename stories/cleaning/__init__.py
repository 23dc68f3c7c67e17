"""Mending what print and typing did to the text: broken words and paragraphs, and boilerplate."""
