"""The road that a question takes, and what carries over to the next one."""
