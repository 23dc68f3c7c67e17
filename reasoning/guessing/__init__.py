"""All that is `guessed`: candidates are proposed, logic vetoes some, and a gate weighs the rest."""
