"""The job that parses the finished trees, reports coverage, and estimates the probabilities."""

from collections import Counter
from statistics import median_low

from django.utils import timezone

from annotator.corpus.queries import batches, finished_sentences, trees_in
from annotator.jobs.runner import Run
from annotator.parsing.services import rules_tuned
from annotator.projects.access import lock
from annotator.rules.models import Coverage, Miss, MissKind, ValencyFilter, ValencyOrigin
from annotator.rules.phrases.current import chart_parser, phrase_rules, stored_fields
from annotator.rules.phrases.services import basis_of
from parser.chart import LimitError, Valencies, coverage, estimate
from treebank import TreebankError

BATCH = 100


def measure_coverage(run: Run) -> None:
    project, scheme = run.project, run.project.scheme
    _read_valencies(run)
    if not (rules := phrase_rules(project)):
        run.finish("No grammar is in force.")
        return
    basis, parser = basis_of(project), chart_parser(project, rules.grammar)
    finished = finished_sentences(project)
    total, done = finished.count(), 0
    counts, annotated, misses = [], [], {}
    for sentence in (each for batch in batches(finished, BATCH) for each in batch):
        run.report(done / max(total, done + 1), f"Parsing sentence {done + 1:,} of {total:,}")
        done += 1
        try:
            trees, forest, has_heads = coverage(parser, sentence.tree, scheme)
        except TreebankError as error:  # a sentence of spaces alone has nothing to parse
            limited = isinstance(error, LimitError)
            misses[sentence.pk] = MissKind.LIMIT if limited else MissKind.UNPARSED
            continue
        if not trees:
            misses[sentence.pk] = MissKind.UNPARSED
            continue
        counts.append(trees)
        if forest:
            annotated.append(forest)
        else:
            misses[sentence.pk] = MissKind.RELATIONS if has_heads else MissKind.HEADS
    kinds = Counter(misses.values())
    figures = {
        "sentences": done,
        "parsed": len(counts),
        "labelled": len(annotated),
        "heads": len(annotated) + kinds[MissKind.RELATIONS],
        "limited": kinds[MissKind.LIMIT],
        "median": str(median_low(counts or [0])),
        "most": str(max(counts, default=0)),
    }
    probabilities = estimate(parser, annotated) if annotated else {}
    with run.writing():
        lock(project)
        Miss.objects.filter(coverage__version__project=project).delete()
        Coverage.objects.filter(version=rules.version).delete()
        report = Coverage.objects.create(
            version_id=rules.version, basis=basis, figures=figures, probabilities=probabilities
        )
        still = finished.values_list("pk", flat=True)
        rows = (Miss(coverage=report, sentence_id=s, kind=misses[s]) for s in still if s in misses)
        Miss.objects.bulk_create(rows, batch_size=500)
        rules_tuned(project=project)
        run.finish(f"Sentences parsed: {len(counts):,} of {done:,}.", **figures)


def _read_valencies(run: Run) -> None:
    wanted = ValencyFilter.objects.filter(project=run.project, origin=ValencyOrigin.TREES)
    if wanted.exists():
        run.report(0, "Reading the finished trees")
        found = Valencies.of_trees(trees_in(finished_sentences(run.project)), run.project.scheme)
        with run.writing():
            wanted.update(changed=timezone.now(), **stored_fields(found))
