"""The concepts that every language shares, and that the code may therefore test by name.

A language's data maps its own function words to these, as it does to feature values: Italian
"di" and German "von" are both `OF`. Every other predicate is a word of the story's own language.
"""

# The logical constants of a DRS: the copula, possession, any tie at all, and being one of several.
BE, HAVE, OF, AMONG = "be", "have", "of", "among"

# The head of a phrase that has no noun of its own, and of a pronoun that is not spoken.
THING, SOMEBODY, ONE, PRO = "thing", "person", "one", "pro"

# Relations that a preposition or a case can state.
ABOUT, AS, BY, FOR, IN, THAN, TO, WITH = "about", "as", "by", "for", "in", "than", "to", "with"
AFTER, AT, BEFORE, DURING, SINCE, UNTIL = "after", "at", "before", "during", "since", "until"
COMPARED, DATIVE, EXCEPT, INSTEAD = "compared to", "dative", "except", "instead of"
ACCORDING, WITHOUT = "according to", "without"
