"""The job that trains a model on finished trees, and scores it on those held out."""

from collections.abc import Sequence
from typing import Literal

import parser
from annotator.corpus.queries import dictionary_of, finished_sentences, tagged_corpus, trees_in
from annotator.grammar.queries import rejected_rules
from annotator.jobs.runner import Run
from annotator.parsing.services import MIN_TREES, request_preannotation
from treebank.evaluation import evaluate
from treebank.scheme import Scheme
from treebank.splits import split_of
from treebank.tree import Tree

SHARES = (90, 0, 10)
MAX_SCORED = 500
TRAINING_SHARE = 0.9  # of the progress bar


def is_held_out(tree: Tree) -> bool:
    return split_of(tree, SHARES) == "test"


def train(run: Run) -> None:
    project, scheme = run.project, run.project.scheme
    run.report(0, "Reading the finished trees")
    training: list[Tree] = []
    held_out: list[Tree] = []
    for tree in trees_in(finished_sentences(project)):
        (held_out if is_held_out(tree) else training).append(tree)
    if len(training) < MIN_TREES:
        training, held_out = training + held_out, []
    del held_out[MAX_SCORED:]

    model = parser.train(
        training,
        scheme=scheme,
        language=project.language,
        dictionary=dictionary_of(project) or None,
        tagged=[tree for tree in tagged_corpus(project) if not is_held_out(tree)],
        rejected=rejected_rules(project),
        progress=lambda share, step: run.report(share * TRAINING_SHARE, step),
    )
    scores = _scores(run, model, held_out, scheme) if held_out else {}
    data = model.to_bytes()
    with run.writing():
        stored = project.parser_models.create(
            preset=model.preset,
            trained_on=len(training),
            scored_on=len(held_out),
            scores=scores,
            data=data,
        )
        request_preannotation(project=project)
        run.finish(f"Trained on {len(training):,} trees.", model=stored.pk)


def _scores(
    run: Run, model: parser.Model, gold: Sequence[Tree], scheme: Scheme
) -> dict[str, dict[str, float]]:
    parsed: dict[Literal["raw", "tagged"], list[Tree]] = {"raw": [], "tagged": []}
    for number, tree in enumerate(gold):
        share = TRAINING_SHARE + (1 - TRAINING_SHARE) * number / len(gold)
        run.report(share, "Scoring on held-out trees")
        parsed["raw"].append(model.parse(scheme.text(tree), input="raw")[0].tree)
        parsed["tagged"].append(model.parse(tree, input="tagged")[0].tree)
    return {given: evaluate(gold, trees, scheme) for given, trees in parsed.items()}
