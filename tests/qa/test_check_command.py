import json

DRAFT = "Tom gave his knife to Ann.\n\nTom cut the rope with his knife.\n"


def test_the_exit_code_says_whether_there_are_contradictions(run):
    code, out, _ = run("check", "-", "--json", stdin=DRAFT)
    assert (code, len(json.loads(out)["contradictions"])) == (1, 1)
    code, out, _ = run("check", "-", stdin="Tom ran.")
    assert (code, out.splitlines()[0]) == (0, "Found no contradictions.")


def test_the_repl_checks_what_was_told(talk):
    assert "Found 1 contradiction." in talk("Ann had blue eyes.", "Ann had brown eyes.", "/check")
