"""The language models that propose answers: their protocol, and T5 on the CPU."""
