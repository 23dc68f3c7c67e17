"""The outcomes of scripts as JUnit XML."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from qa.escaping import printable
from qa.scripting.scripts import Outcome

MARK = "<testsuite"


def describe(outcome: Outcome) -> str:
    """A failure, as the terminal and the XML both show it."""
    answer = outcome.answer
    if outcome.step.kind == "load":
        place = f"{outcome.path}:{outcome.step.line}"
        return printable(f"{place}: {answer.reply}\n  the rest of this dialogue was not run")
    lines = [
        f"{outcome.path}:{outcome.step.line}: {outcome.step.text}",
        f"  expected: {outcome.expectation}",
        f"  actual:   {answer.answer} ({answer.status})",
        f"  reply:    {answer.reply}",
        *(f"  evidence: [{item.sentence}] {item.text}" for item in answer.evidence),
    ]
    return printable("\n".join(lines))


def junit_xml(outcomes: Sequence[Outcome]) -> str:
    def counts(part: Sequence[Outcome]) -> dict[str, str]:
        return {"tests": str(len(part)), "failures": str(sum(not o.passed for o in part))}

    root = Element("testsuites", counts(outcomes))
    for path, group in groupby(outcomes, lambda outcome: outcome.path):
        own = list(group)
        suite = SubElement(root, "testsuite", counts(own), name=printable(str(path)))
        for outcome in own:
            names = {"classname": outcome.title, "name": outcome.step.text, "file": str(path)}
            case = SubElement(
                suite, "testcase", {key: printable(text) for key, text in names.items()}
            )
            case.attrib |= {"line": str(outcome.step.line), "time": str(outcome.answer.seconds)}
            if not outcome.passed:
                wrong = f"expected {outcome.expectation}, got {outcome.answer.answer}"
                message = printable(outcome.answer.reply if outcome.step.kind == "load" else wrong)
                SubElement(case, "failure", message=message).text = describe(outcome)
    indent(root)
    return tostring(root, encoding="unicode", xml_declaration=True) + "\n"
