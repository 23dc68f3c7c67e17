"""Story files: from bytes in any usual format to the clean text of the narrative."""
