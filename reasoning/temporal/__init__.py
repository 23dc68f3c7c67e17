"""Time: the order of events, what they change, and what persists."""
