"""The hierarchy of thematic roles, as the prover sees it."""

from __future__ import annotations

from functools import cache

from discourse.drs import falls_under
from understanding.languages.language import Language


@cache
def role_implies(language: Language, specific: str, general: str) -> bool:
    """Whether one role is a case of another, with no exception."""
    if falls_under(specific, general):
        return True
    return specific in language.table("axioms")["roles"].get(general, "").split()


@cache
def role_entails(language: Language, specific: str, general: str) -> bool:
    """Whether it is, strictly or as a rule."""
    usual = language.table("axioms")["usual_roles"].get(general, "").split()
    return specific in usual or role_implies(language, specific, general)


@cache
def macro_role(language: Language, role: str) -> str:
    """The prover has one role for agents, experiencers and owners, and one for what they act on."""
    macros: dict[str, str] = language.table("frames")["macro_roles"]
    return next((macro for macro, members in macros.items() if role in members.split()), role)


@cache
def role_family(language: Language, role: str) -> str:
    """A role without its subtype: `place` for `place.in`, `agent` for `owner`."""
    return macro_role(language, role).partition(".")[0]
