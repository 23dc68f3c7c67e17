"""The one policy on how much of a story is put to the prover.

A bound counts only what bears on the question in hand, so sentences about other things change no
answer. The exception is `CROWD` on rules that are narrated in passing: a novel has a thousand.
Past a bound a proof may be missed, but none is made that does not hold.
"""

# The rules in a slice, and in one that resolves a description while the story is being read.
MOST_RULES, MOST_RULES_IN_READING = 160, 8
# A rule that is narrated in the past ("nobody came") seldom leads far, and counts as this many.
NARRATED_RULE_COST = 8
# Where more rules than this could bear on a literal, those that name its own terms are taken.
# Where a story narrates more rules than this, only the question's own events lead to one.
# Where a narrated rule has more instances than this, those of the problem's own things are taken.
CROWD = 24
# In such a story, no told rule is instantiated once a slice has this many assertions.
MOST_IN_A_CROWD = 800
MOST_ROUNDS = 24
MOST_ASSERTIONS = 12_000
MOST_WORK = 150_000
MOST_INDIVIDUALS = 24
SKOLEM_DEPTH = 3
# The sentences with amounts that one sum may use, and how many it takes of those whose amounts are
# of other kinds.
MOST_AMOUNTS, CLOSEST_AMOUNTS = 200, 12
# The answers that are proved where any will do, and where all are wanted. Each of the latter adds
# so many assertions to what a slice may hold.
MOST_WITNESSES, MOST_LISTED, ROOM_FOR_EACH = 40, 500, 30
