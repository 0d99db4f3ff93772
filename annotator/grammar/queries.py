"""The rules that linguists have marked, and where the wrong ones are used."""

from collections.abc import Collection, Iterator

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from annotator.corpus.models import FINISHED, Sentence
from annotator.grammar.models import Use, Verdict
from annotator.prepared import prepared
from annotator.projects.models import Project
from treebank import Problem, Scheme, Tree, elementary_trees


def verdicts_of(project: Project) -> QuerySet[Verdict]:
    return Verdict.objects.filter(rule__project=project).select_related("rule")


def rejected_rules(project: Project) -> set[str]:
    return {verdict.text for verdict in _rejections(project)}


@prepared
def _rejections(project: Project) -> QuerySet[Verdict]:
    return verdicts_of(project).filter(right=False)


def approved_rules(project: Project) -> set[str]:
    return {verdict.text for verdict in verdicts_of(project).filter(right=True)}


def wrong_uses(project: Project) -> QuerySet[Use]:
    """As of the last extraction."""
    wrong = verdicts_of(project).filter(right=False)
    own = wrong.filter(Q(form="") | Q(form=OuterRef("form")), rule=OuterRef("order__rule"))
    return Use.objects.filter(Exists(own), order__rule__in=wrong.values("rule"))


def wrong_places(project: Project) -> set[tuple[int, int]]:
    """Sentence and word ids. Those that were saved since the last extraction are checked again."""
    uses, fresh = wrong_uses(project), Q(sentence__extracted=F("sentence__revision"))
    places = set(uses.filter(fresh).values_list("sentence", "word"))
    saved = Sentence.objects.filter(pk__in=uses.exclude(fresh).values("sentence"), joined_to=None)
    rejected = rejected_rules(project)
    for sentence in saved.filter(status__in=FINISHED):
        problems = rule_problems(sentence.tree, project.scheme, rejected)
        places.update((sentence.pk, problem.word or 0) for problem in problems)
    return places


def rule_problems(tree: Tree, scheme: Scheme, rejected: Collection[str]) -> Iterator[Problem]:
    for each in elementary_trees(tree, scheme) if rejected else ():
        if (rule := each.rule) in rejected or (rule := each.lexical_rule) in rejected:
            message = f"The rule {rule} was marked wrong."
            yield Problem(each.word, "wrong-rule", message, blocking=False)
