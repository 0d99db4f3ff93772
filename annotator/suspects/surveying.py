"""The job that looks for errors in a project's finished trees."""

from django.db.models import Count, Sum

import parser
from annotator.corpus.packing import unpack_tree
from annotator.corpus.queries import finished_sentences
from annotator.jobs.runner import Run
from annotator.projects.access import lock
from annotator.projects.models import Project
from annotator.suspects.models import Survey, Suspect
from parser.spotting.disagreements import Precedents
from treebank import elementary_trees

LEAST_SCORE = 0.0  # from here up, another analysis is likelier
MOST_SUSPECTS = 5_000


def summary_of_trees(project: Project) -> dict[str, int | None]:
    """It changes when a finished tree is added, saved or reopened."""
    sentences = finished_sentences(project)
    sums = sentences.aggregate(count=Count("pk"), ids=Sum("pk"), revisions=Sum("revision"))
    # PostgreSQL gives a sum of ids as a Decimal.
    return {name: None if total is None else int(total) for name, total in sums.items()}


def survey(run: Run) -> None:
    project, scheme = run.project, run.project.scheme
    run.report(0, "Reading the finished trees")
    summary = summary_of_trees(project)
    rows = list(finished_sentences(project).values_list("pk", "revision", "packed_tree"))
    trees = [unpack_tree(packed) for _, _, packed in rows]
    # Rules marked wrong are left to the queue, which follows the marks as they change.
    found = parser.find_suspects(
        trees, scheme=scheme, language=project.language, least=LEAST_SCORE, progress=run.report
    )
    precedents = Precedents(dict(enumerate(trees)), scheme)
    suspects = []
    for each in found[:MOST_SUSPECTS]:
        tree, fix, usual, examples = trees[each.sentence], each.fix, each.usual, each.examples
        if fix and fix.change == "tag" and not usual:
            usual, examples = precedents.of_tag(tree.words[fix.word - 1], str(fix.value))
        rare = elementary_trees(tree, scheme)[each.word - 1] if "rare" in each.kinds else None
        suspects.append(
            Suspect(
                sentence_id=rows[each.sentence][0],
                revision=rows[each.sentence][1],
                word=each.word,
                score=each.score,
                kinds=each.kinds,
                reasons=each.reasons,
                rare_rules=[rare.rule, rare.lexical_rule] if rare else [],
                fix=fix and fix._asdict(),
                usual=usual,
                examples=[(*rows[index][:2], word) for index, word in examples],
            )
        )
    with run.writing():
        lock(project)
        Survey.objects.filter(project=project).delete()
        latest = Survey.objects.create(project=project, trees=summary)
        for suspect in suspects:
            suspect.survey = latest
        Suspect.objects.bulk_create(suspects, batch_size=500)
        run.finish(f"Words to check: {len(suspects):,}.")
