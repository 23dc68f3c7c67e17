"""Each entity's attributes over time: a view of the DRS, for questions, portraits and the check."""
