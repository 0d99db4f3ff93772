"""The job that gives untouched sentences the best analysis there is. It never alters a revision."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from django.db import connection
from django.db.models import Max, Q

import parser
from annotator.corpus.models import UNTOUCHED, Sentence, Status
from annotator.corpus.packing import pack
from annotator.corpus.queries import batches, dictionary_of, next_stamp, sentences_of
from annotator.jobs import sharing
from annotator.jobs.models import State
from annotator.jobs.runner import Run
from annotator.parsing.assistance import dictionary_version
from annotator.parsing.candidates import CANDIDATES, CONSTRAINTS, PARSER, RULES, candidate_to_json
from annotator.parsing.drafting import by_rules, guided, unaided
from annotator.parsing.loading import EncoderUnavailableError, ModelKey, ready
from annotator.parsing.models import CandidateList, ParserModel, models_of
from annotator.parsing.project_cache import latest_per_project
from annotator.parsing.services import awaiting_analysis, entries_since, last_entry
from annotator.parsing.warming import wait_for_kernels
from annotator.projects.models import Project
from annotator.rules.current import in_force
from annotator.rules.phrases.current import phrase_rules, tuning_of
from treebank import TreebankError
from treebank.scheme import Scheme

# A short job may wait for a batch to end, and a written grammar alone is slow.
BATCH, GRAMMAR_BATCH = 200, 25
STORED_TOGETHER = 25
MOST_WARNINGS = 20
FEW_WORDS = 100  # up to which it is quicker to look for each than to parse everything again


class Tools(NamedTuple):
    drafters: dict[str, parser.Model]  # by source, the preferred one first
    segment: parser.Segmenter | None  # with no model, for what no grammar parses
    basis: dict[str, object]  # as a `CandidateList` records it
    tuning: object


def segmenter(project: Project, scheme: Scheme) -> parser.Segmenter:
    return parser.Segmenter(project.language, scheme, dictionary_of(project))


def preannotate(run: Run) -> None:
    """Divide the waiting sentences into batches."""
    project = run.project
    if stored := models_of(project).first():
        _mark_stale(run, stored)
    ids = list(awaiting_analysis(project, stored).order_by("pk").values_list("pk", flat=True))
    size = GRAMMAR_BATCH if not stored and (in_force(project) or phrase_rules(project)) else BATCH
    starts = range(0, len(ids) or 1, size)
    with run.writing():
        sharing.hand_out(
            run, ({"ids": ids[n : n + size], "before": n, "total": len(ids)} for n in starts)
        )


def preannotate_batch(run: Run) -> None:
    project, arguments = run.project, run.job.arguments
    stored = models_of(project).first()
    # After a crash, those that were stored are no longer waiting.
    waiting = awaiting_analysis(project, stored).filter(pk__in=arguments["ids"])
    try:
        tools = _current_tools(run, stored)
    except EncoderUnavailableError:
        _split_new_text(run)
        raise
    refusals: list[str] = []
    for number, sentences in enumerate(batches(waiting, STORED_TOGETHER)):
        done = arguments["before"] + number * STORED_TOGETHER
        if tools.drafters:
            refusals += _parse(run, tools, sentences, done)
        elif tools.segment:
            run.report(done / arguments["total"], "Splitting into words")
            _store_words(run, sentences, tools.segment)
    with run.writing():
        outcomes = sharing.finish_batch(
            run, refused=len(refusals), warnings=refusals[:MOST_WARNINGS]
        )
        if outcomes:
            refused = sum(each["refused"] for each in outcomes)
            warnings = [warning for each in outcomes for warning in each["warnings"]]
            parsed = arguments["total"] - refused
            details = {"sentences": parsed, "warnings": warnings[:MOST_WARNINGS]}
            sharing.end(run.job.parent_id, State.DONE, _outcome(tools, parsed, refused), **details)


def _split_new_text(run: Run) -> None:
    """Give all the project's new text its words, so that it can be edited without a parser."""
    segment = segmenter(run.project, run.project.scheme)
    new_text = sentences_of(run.project).filter(status=Status.RAW, length=0)
    for sentences in batches(new_text, BATCH):
        _store_words(run, sentences, segment)


def _outcome(tools: Tools, parsed: int, refused: int) -> str:
    if not tools.drafters:
        return f"Sentences split into words by the dictionary: {parsed:,}."
    fate = "Left without a tree" if tools.segment else "Left as they were"
    left = f" {fate}: {refused:,}." if refused else ""
    return f"Sentences parsed: {parsed:,}.{left}"


def _current_tools(run: Run, stored: ParserModel | None) -> Tools:
    """Each batch has the newest model, grammars and words, which leaves less to the next job."""
    project = run.project
    grammars = [each and each.version for each in (in_force(project), phrase_rules(project))]
    job = run.job.parent and run.job.parent.created
    model = None
    if stored:
        wait_for_kernels()
        model = ready(project, ModelKey.of(stored), lambda _, message: run.report(0, message))
    version = job, *grammars, tuning_of(project), dictionary_version(project)
    return _tools(project, stored, model, version)


@latest_per_project
def _tools(
    project: Project, stored: ParserModel | None, model: parser.Model | None, version: object
) -> Tools:
    constraints, tuning = in_force(project), tuning_of(project)
    basis: dict[str, object] = {"model": stored, "grammar_id": constraints and constraints.version}
    if model:
        model = model.with_dictionary(dictionary_of(project))
        grammar = constraints.grammar if constraints else None
        return Tools({PARSER: guided(model, grammar)}, None, basis, None)
    drafters = {}
    # Before the words are read, so that none is missed.
    basis["entries_through"] = last_entry(project)
    if rules := phrase_rules(project):
        basis["rules_id"] = rules.version
        drafters[RULES] = by_rules(project, rules.grammar, None)
    if constraints:
        drafters[CONSTRAINTS] = unaided(project, constraints.grammar).model
    return Tools(drafters, segmenter(project, project.scheme), basis, tuning)


def _store_words(run: Run, sentences: Sequence[Sentence], segment: parser.Segmenter) -> None:
    """Words by the dictionary, in place of any trees that an earlier grammar gave."""
    raw = [each for each in sentences if not each.revision]
    for sentence in raw:
        sentence.set_tree(segment(sentence.tree), run.project.scheme)
        sentence.priority = 0
    with run.writing():
        _store_trees(run.project, raw, Status.RAW)
        CandidateList.objects.filter(
            sentence__in=sentences, sentence__status__in=UNTOUCHED
        ).delete()


def _draft(
    drafters: dict[str, parser.Model], sentence: Sentence
) -> tuple[list[parser.Candidate], str]:
    """The candidates of the first that has any, and its source."""
    # An imported tree without heads keeps its words and tags.
    given: Literal["partial", "raw"] = "partial" if sentence.revision else "raw"
    *first, last = drafters
    for source in first:
        with suppress(TreebankError):
            return drafters[source].parse(sentence.tree, input=given, k=CANDIDATES), source
    return drafters[last].parse(sentence.tree, input=given, k=CANDIDATES), last


def _parse(run: Run, tools: Tools, sentences: Sequence[Sentence], before: int) -> list[str]:
    """Returns why some could not be parsed."""
    project, total = run.project, run.job.arguments["total"]
    lists, refused, refusals = [], [], []
    if PARSER in tools.drafters:
        tools.drafters[PARSER].prepare(each.tree for each in sentences if not each.revision)
    for done, sentence in enumerate(sentences, before):
        run.report(done / total, f"Parsing sentence {done + 1:,} of {total:,}")
        try:
            candidates, source = _draft(tools.drafters, sentence)
            sentence.set_tree(candidates[0].tree, project.scheme)
            sentence.priority = candidates[0].doubt
        except Exception as error:  # one bad sentence must not stop the others
            refusals.append(f"{sentence.document}, sentence {sentence.position}: {error}")
            refused.append(sentence)
            continue
        packed = pack([candidate_to_json(candidate, source) for candidate in candidates])
        lists.append(CandidateList(sentence=sentence, packed=packed, **tools.basis))
    if tools.segment and refused:
        _store_words(run, refused, tools.segment)
    with run.writing():
        _store_trees(project, (each.sentence for each in lists), Status.PARSED)
        # What a person was offered stays, as the measure of what they had to correct.
        untouched = Sentence.objects.filter(pk__in=[s.pk for s in sentences], status__in=UNTOUCHED)
        still = set(untouched.values_list("pk", flat=True))
        CandidateList.objects.bulk_create(
            [each for each in lists if each.sentence.pk in still],
            update_conflicts=True,
            unique_fields=["sentence"],
            update_fields=["model", "grammar", "rules", "entries_through", "packed", "stale"],
        )
        if RULES in tools.drafters and tools.tuning != tuning_of(project):  # by another worker
            CandidateList.objects.filter(sentence__in=still).update(stale=True)
    return refusals


def _mark_stale(run: Run, stored: ParserModel) -> None:
    """The sentences that hold a word entered since this model last parsed them."""
    added = entries_since(stored)
    if last := added.aggregate(last=Max("pk"))["last"]:
        words = list(added.values_list("word", flat=True)[: FEW_WORDS + 1])
        lists = CandidateList.objects.filter(model=stored, sentence__status__in=UNTOUCHED)
        if len(words) <= FEW_WORDS:
            holding = [Q(sentence__text__icontains=word) for word in words]
            lists = lists.filter(Q(*holding, _connector=Q.OR))
        with run.writing():
            lists.update(stale=True)
            ParserModel.objects.filter(pk=stored.pk).update(entries_through=last)


def _store_trees(project: Project, sentences: Iterable[Sentence], status: Status) -> None:
    """In one statement, since every save waits for this transaction, and `update` is slow."""
    own = ("priority", *Sentence.TREE_FIELDS)
    columns = ", ".join(f'"{name}" = %s' for name in ("status", "stamp", *own))
    stamp = next_stamp(project)
    rows: list[tuple[Any, ...]]
    rows = [(status.value, stamp, *(getattr(s, name) for name in own), s.pk) for s in sentences]
    with connection.cursor() as cursor:
        # The condition spares a sentence that was imported as a tree, or saved meanwhile.
        table = Sentence._meta.db_table
        cursor.executemany(f"UPDATE {table} SET {columns} WHERE id = %s AND revision = 0", rows)
