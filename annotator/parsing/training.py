"""The jobs that train a model on finished trees, and judge one on those held out."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Literal

import parser
from annotator.corpus.queries import dictionary_of, finished_sentences, tagged_corpus, trees_in
from annotator.grammar.queries import rejected_rules
from annotator.jobs.models import State
from annotator.jobs.runner import Run
from annotator.parsing.encoders import require_allowed
from annotator.parsing.loading import EncoderUnavailableError, ModelKey, ready
from annotator.parsing.models import ParserModel, models_of
from annotator.parsing.related import related_trees
from annotator.parsing.services import MIN_TREES, request_retraining
from annotator.parsing.shelf import adopt, described, drop_old_files
from annotator.parsing.vector_cache import ProjectVectors
from annotator.parsing.warming import wait_for_kernels
from annotator.projects.models import Project
from treebank.evaluation import evaluate
from treebank.splits import split_of
from treebank.tree import Tree

SHARES = (90, 0, 10)
MAX_SCORED = 500
TRAINING_SHARE = 0.85  # of the progress bar


def is_held_out(tree: Tree) -> bool:
    return split_of(tree, SHARES) == "test"


def train(run: Run) -> None:
    project, scheme = run.project, run.project.scheme
    run.report(0, "Reading the finished trees")
    training, held_out = _divided(project)
    finished = len(training) + len(held_out)
    run.update(message="Starting the parser. The first time, this takes a minute or two.")
    wait_for_kernels()

    encoder, unseen = _encoder(run), set(map(scheme.text, held_out))
    related = [
        [t for t in trees if scheme.text(t) not in unseen] for trees in related_trees(project)
    ]

    model = parser.train(
        training,
        scheme=scheme,
        language=project.language,
        dictionary=dictionary_of(project) or None,
        tagged=[tree for tree in tagged_corpus(project) if not is_held_out(tree)],
        rejected=rejected_rules(project),
        progress=lambda share, step: run.report(share * TRAINING_SHARE, step),
        encoder=encoder,
        related=filter(None, related),
    )
    data = model.to_bytes()
    stored = described(project, model, data)
    stored.encoder, stored.related = project.encoder, len(related)
    stored.trained_on, stored.finished = len(training), finished
    stored.words = sum(len(tree.words) for tree in training)
    _judge(run, stored, model, held_out[:MAX_SCORED], TRAINING_SHARE)


def _encoder(run: Run) -> parser.Encoder | None:
    cache, name = ProjectVectors(run.project), run.project.encoder
    if not name:
        cache.clear()
        return None
    require_allowed(name)
    return parser.Encoder(
        name, cache=cache, progress=lambda share, step: run.report(share / 10, step)
    )


def _ready(run: Run, stored: ParserModel, share: float) -> parser.Model:
    model = ready(run.project, ModelKey.of(stored), lambda _, message: run.report(share, message))
    return model.with_dictionary(dictionary_of(run.project))


def score_upload(run: Run) -> None:
    stored = run.project.parser_models.get(pk=run.job.arguments["model"])
    wait_for_kernels()
    model = _ready(run, stored, 0)
    held_out = filter(is_held_out, trees_in(finished_sentences(run.project)))
    _judge(run, stored, model, list(islice(held_out, MAX_SCORED)), 0)


def _divided(project: Project) -> tuple[list[Tree], list[Tree]]:
    training: list[Tree] = []
    held_out: list[Tree] = []
    for tree in trees_in(finished_sentences(project)):
        (held_out if is_held_out(tree) else training).append(tree)
    return (training, held_out) if len(training) >= MIN_TREES else (training + held_out, [])


def _judge(
    run: Run, stored: ParserModel, model: parser.Model, gold: Sequence[Tree], start: float
) -> None:
    """Store the model with its scores, and adopt it unless the one in use does better."""
    project, step = run.project, (1 - start) / 3
    foreign = set(stored.foreign_labels(project.scheme))
    project.refresh_from_db()
    stored.scored_on = len(gold)
    rival = models_of(project).first()
    if gold:
        stored.scores = {
            "raw": _scores(run, model, gold, "raw", start, step),
            "tagged": _scores(run, model, gold, "tagged", start + step, step),
        }
        if rival and rival != stored and _is_fair(rival, project):
            # Its stored scores will not do: the held-out trees have grown, and been corrected.
            with suppress(EncoderUnavailableError):  # then the new one, which can parse, wins
                theirs = _ready(run, rival, 1 - step)
                stored.rival_score = _scores(run, theirs, gold, "raw", 1 - step, step)["LAS"]
    worse = stored.rival_score is not None and stored.scores["raw"]["LAS"] < stored.rival_score
    untried = bool(stored.file_name and rival and not gold)
    with run.writing():
        project.refresh_from_db()
        if not stored.file_name and set(stored.foreign_labels(project.scheme)) - foreign:
            # Another worker has renamed a label that the model gives.
            run.update(state=State.QUEUED, heartbeat=None, progress=0, message="")
            return
        stored.save(update_fields=["scored_on", "scores", "rival_score"] if stored.pk else None)
        if not worse and not untried:
            adopt(stored)
        drop_old_files(project)
        if worse:
            message = "It scored below the model in use, which stays."
        elif untried:
            message = "No tree is held out yet to score it on, so the model in use stays."
        elif stored.file_name:
            message = "The uploaded model is in use."
        else:
            message = f"Trained on {stored.trained_on:,} trees."
        run.finish(message, model=stored.pk, adopted=not worse and not untried)
        request_retraining(project=project)  # for the trees that were finished meanwhile


def _is_fair(rival: ParserModel, project: Project) -> bool:
    """Not if it learnt from all the trees there were, or gives labels that are gone."""
    saw_all = not rival.file_name and not rival.scored_on
    return not saw_all and not rival.foreign_labels(project.scheme)


def _scores(
    run: Run,
    model: parser.Model,
    gold: Sequence[Tree],
    given: Literal["raw", "tagged"],
    start: float,
    step: float,
) -> dict[str, float]:
    scheme, parsed = run.project.scheme, []
    for number, tree in enumerate(gold):
        run.report(start + step * number / len(gold), "Scoring on held-out trees")
        parsed.append(model.parse(scheme.text(tree) if given == "raw" else tree, input=given)[0])
    return evaluate(gold, [candidate.tree for candidate in parsed], scheme)
