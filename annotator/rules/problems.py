"""What a grammar says against one tree, as the editor and the error queue show it."""

from typing import TYPE_CHECKING

from treebank import Problem, Scheme, Tree, TreebankError

if TYPE_CHECKING:
    from parser.cdg import Grammar

CONSTRAINT = "constraint"  # the code of a problem whose message is a linguist's own text


def constraint_problems(grammar: "Grammar | None", tree: Tree, scheme: Scheme) -> list[Problem]:
    """None blocks, and a tree that cannot be checked only says so."""
    if not grammar or not tree.words:
        return []
    from parser.cdg import check

    try:
        violations = check(grammar, tree, scheme)
    except TreebankError as error:
        return [Problem(None, "unchecked", f"Not checked against the constraints: {error}.", False)]
    problems = (problem_of(each.constraint, each.word, tree, scheme) for each in violations)
    return list(dict.fromkeys(problems))


def problem_of(constraint: str, word: int, tree: Tree, scheme: Scheme) -> Problem:
    from parser.cdg.grammar import TABLE

    if constraint != TABLE:
        return Problem(word, CONSTRAINT, constraint, blocking=False)
    tag, relation = scheme.tag(tree.words[word - 1]), tree.words[word - 1].relation
    message = f"The grammar's table does not let {tag} be {relation}."
    return Problem(word, "label-table", message, blocking=False)
