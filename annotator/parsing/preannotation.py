"""The job that gives untouched sentences the best analysis there is. It never alters a revision."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Literal

from django.db.models import Max, Q

import parser
from annotator.corpus.models import UNTOUCHED, Sentence, Status
from annotator.corpus.packing import pack
from annotator.corpus.queries import batches, dictionary_of, next_stamp
from annotator.jobs.runner import Run
from annotator.parsing.candidates import CANDIDATES, CONSTRAINTS, PARSER, RULES, candidate_to_json
from annotator.parsing.drafting import by_rules, guided, unaided
from annotator.parsing.models import CandidateList, ParserModel, models_of
from annotator.parsing.services import awaiting_analysis, entries_since, last_entry
from annotator.parsing.shelf import loaded
from annotator.projects.models import Project
from annotator.rules.current import in_force
from annotator.rules.phrases.current import phrase_rules
from treebank import TreebankError
from treebank.scheme import Scheme

BATCH = 25
FEW_WORDS = 100  # up to which it is quicker to look for each than to parse everything again


def segmenter(project: Project, scheme: Scheme) -> parser.Segmenter:
    return parser.Segmenter(project.language, scheme, dictionary_of(project))


def preannotate(run: Run) -> None:
    project = run.project
    stored, constraints = models_of(project).first(), in_force(project)
    basis: dict[str, object] = {"grammar_id": constraints and constraints.version}
    drafters = {}
    if stored:
        _mark_stale(run, stored)
        model = loaded(stored).with_dictionary(dictionary_of(project))
        drafters[PARSER] = guided(model, constraints.grammar if constraints else None)
    else:
        # Before the words are read, so that none is missed.
        basis["entries_through"] = last_entry(project)
        if rules := phrase_rules(project):
            basis["rules_id"] = rules.version
            drafters[RULES] = by_rules(project, rules.grammar, None)
        if constraints:
            drafters[CONSTRAINTS] = unaided(project, constraints.grammar).model
    if drafters:
        _parse(run, drafters, stored, basis)
    else:
        _segment(run)


def _segment(run: Run) -> None:
    segment = segmenter(run.project, run.project.scheme)
    waiting = awaiting_analysis(run.project, None)
    total, done = waiting.count(), 0
    for batch in batches(waiting, BATCH):
        run.report(done / max(total, done + 1), "Splitting into words")
        _store_words(run, batch, segment)
        done += len(batch)
    run.finish(f"Sentences split into words by the dictionary: {done:,}.", sentences=done)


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


def _parse(
    run: Run,
    drafters: dict[str, parser.Model],
    stored: ParserModel | None,
    basis: dict[str, object],
) -> None:
    scheme = run.project.scheme
    segment = None if stored else segmenter(run.project, scheme)
    waiting = awaiting_analysis(run.project, stored)
    total, done = waiting.count(), 0
    refusals = []
    for batch in batches(waiting, BATCH):
        lists, refused = [], []
        for sentence in batch:
            run.report(done / max(total, done + 1), f"Parsing sentence {done + 1:,} of {total:,}")
            done += 1
            try:
                candidates, source = _draft(drafters, sentence)
                sentence.set_tree(candidates[0].tree, scheme)
                sentence.priority = candidates[0].doubt
            except Exception as error:  # one bad sentence must not stop the others
                refusals.append(f"{sentence.document}, sentence {sentence.position}: {error}")
                refused.append(sentence)
                continue
            packed = pack([candidate_to_json(candidate, source) for candidate in candidates])
            lists.append(CandidateList(sentence=sentence, model=stored, packed=packed, **basis))
        if segment and refused:
            _store_words(run, refused, segment)
        with run.writing():
            _store_trees(run.project, (each.sentence for each in lists), Status.PARSED)
            # What a person was offered stays, as the measure of what they had to correct.
            untouched = Sentence.objects.filter(pk__in=[s.pk for s in batch], status__in=UNTOUCHED)
            still = set(untouched.values_list("pk", flat=True))
            CandidateList.objects.bulk_create(
                [each for each in lists if each.sentence.pk in still],
                update_conflicts=True,
                unique_fields=["sentence"],
                update_fields=["model", "grammar", "rules", "entries_through", "packed", "stale"],
            )
    parsed = done - len(refusals)
    fate = "Left as they were" if stored else "Left without a tree"
    left = f" {fate}: {len(refusals):,}." if refusals else ""
    run.finish(f"Sentences parsed: {parsed:,}.{left}", sentences=parsed, warnings=refusals[:20])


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
    stamp = next_stamp(project)
    for sentence in sentences:
        fields = {name: getattr(sentence, name) for name in Sentence.TREE_FIELDS}
        # The condition spares a sentence that was imported as a tree, or saved meanwhile.
        Sentence.objects.filter(pk=sentence.pk, revision=0).update(
            status=status, stamp=stamp, priority=sentence.priority, **fields
        )
