"""A wh-question that says more, or says it otherwise, than any one sentence of the story."""
