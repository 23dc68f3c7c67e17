"""The knowledge base: what the story has said, as premises with indexes."""
