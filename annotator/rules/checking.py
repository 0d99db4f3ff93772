"""The job that checks the finished trees which the grammar in force has not yet seen."""

from annotator.corpus.models import Sentence
from annotator.corpus.queries import batches
from annotator.jobs.runner import Run
from annotator.projects.access import lock
from annotator.rules.breaches import unchecked
from annotator.rules.current import InForce, in_force
from annotator.rules.models import Breach, Check
from parser.cdg import check
from treebank import TreebankError

BATCH = 100


def check_trees(run: Run) -> None:
    project, done = run.project, 0
    while (current := in_force(project)) and (left := unchecked(project, current).count()):
        total = done + left
        for batch in batches(unchecked(project, current), BATCH):
            _check(run, current, batch, done / total)
            done += len(batch)
            project.refresh_from_db()
            if in_force(project) != current:
                break
    with run.writing():
        run.finish(f"Trees checked: {done:,}.")


def _check(run: Run, current: InForce, sentences: list[Sentence], progress: float) -> None:
    scheme, checks, breaches = run.project.scheme, [], []
    for sentence in sentences:
        run.report(progress, "Checking the finished trees")
        row = Check(sentence=sentence, revision=sentence.revision, basis=current.basis)
        try:
            violations, row.skipped = check(current.grammar, sentence.tree, scheme), False
        except TreebankError:
            violations, row.skipped = [], True
        checks.append(row)
        # One for each word, or a constraint that every pair breaks would store their square.
        firsts = {each[:2]: each for each in reversed(violations)}
        breaches += [Breach(found_by=row, **each._asdict()) for each in reversed(firsts.values())]
    with run.writing():
        lock(run.project)
        Check.objects.filter(sentence__in=sentences).delete()
        Check.objects.bulk_create(checks)
        Breach.objects.bulk_create(breaches, batch_size=500)
