"""Why an imported tree is flagged, and how the parser's unreviewed trees are told apart."""

from django.db.models import QuerySet

from annotator.corpus.models import DocumentKind, Sentence
from annotator.corpus.queries import sentences_of
from annotator.grammar.queries import rejected_rules, rule_problems
from annotator.prepared import prepared
from annotator.projects.models import Project
from annotator.rules.current import constraint_grammar
from annotator.rules.problems import constraint_problems
from treebank import Scheme, Tree, validate
from treebank.validation import Problem

REVIEW_KEY, UNREVIEWED = "annotation", "parser output, not reviewed"


def is_unreviewed(tree: Tree) -> bool:
    return tree.comment(REVIEW_KEY) == UNREVIEWED


def as_unreviewed(tree: Tree) -> Tree:
    return tree.with_comment(REVIEW_KEY, UNREVIEWED)


def as_reviewed(tree: Tree) -> Tree:
    return tree.with_comment(REVIEW_KEY, None) if is_unreviewed(tree) else tree


def first_fault(tree: Tree, scheme: Scheme, *, repeated: bool) -> Problem | None:
    """What flags the tree: a problem that keeps it from being done, or else its sent_id."""
    problems = validate(tree, scheme) if tree.words else []
    blocking = next((problem for problem in problems if problem.blocking), None)
    return blocking or (_repetition(tree) if repeated else None)


def problems_of(sentence: Sentence, tree: Tree) -> list[Problem]:
    """Those that the sentence has, or would have, with that tree."""
    repetition = [_repetition(tree)] if _is_repeat(sentence, tree.sent_id) else []
    scheme, rejected = sentence.project.scheme, rejected_rules(sentence.project)
    broken = constraint_problems(constraint_grammar(sentence.project), tree, scheme)
    return [*repetition, *validate(tree, scheme), *broken, *rule_problems(tree, scheme, rejected)]


def lift_repaired_flags(saved: Sentence, former_sent_id: str) -> None:
    """A new sent_id may also repair the next sentence that had the old one."""
    project = saved.project
    affected = [saved]
    if former_sent_id and former_sent_id != saved.sent_id:
        affected += sentences_of(project).filter(sent_id=former_sent_id).order_by("pk")[:1]
    for each in affected:
        if each.flagged and not first_fault(
            each.tree, project.scheme, repeated=_is_repeat(each, each.sent_id)
        ):
            each.flagged = False
            each.save(update_fields=["flagged"])


def _is_repeat(sentence: Sentence, sent_id: str | None) -> bool:
    earlier = sent_id and _earlier_namesake(sentence.project, sentence.pk, sent_id)
    return bool(earlier) and sentence.document.kind != DocumentKind.COPIES


@prepared
def _earlier_namesake(project: Project, pk: int, sent_id: str) -> QuerySet[Sentence, tuple[int]]:
    earlier = sentences_of(project).filter(sent_id=sent_id, pk__lt=pk)
    return earlier.order_by().values_list("pk")[:1]


def _repetition(tree: Tree) -> Problem:
    # Not blocking, or an export of finished trees would drop a sound tree for its name alone.
    message = f"An earlier sentence also has the sent_id “{tree.sent_id}”."
    return Problem(None, "repeated-sent-id", message, blocking=False)
