"""The job that renames or merges a label throughout a project, or undoes that.

Both labels are in the scheme while it runs, and it writes a few rows at a time, so people can go
on working. A row and the record of what it held commit together, so it can be run again.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Max, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from annotator.corpus.faults import lift_repaired_flags
from annotator.corpus.models import (
    Cause,
    DocumentKind,
    LexiconEntry,
    Revision,
    Sentence,
    TaggedSentence,
)
from annotator.corpus.packing import pack, pack_tree, unpack, unpack_tree
from annotator.corpus.queries import batches, next_stamp
from annotator.corpus.serializers import SentenceSerializer
from annotator.editing.services import Change, append_revisions
from annotator.jobs.runner import Run
from annotator.parsing.services import labels_changed
from annotator.projects.access import lock
from annotator.scheme.labels import locked_scheme, store_scheme
from annotator.scheme.models import UNDER_WAY, Phase, Relabelled, Relabelling
from annotator.scheme.usage import labels_in_use
from annotator.scheme.verdicts import carry_verdicts
from treebank.relabelling import labels_of, without_labels
from treebank.scheme import Scheme, base_relation
from treebank.tree import Tree

BATCH = 50
MOST_SPARED = 200


class Outcome(NamedTuple):
    tree: Tree | None  # None if it stays as it is
    spared: bool
    was_flagged: bool


def _version(sentence: Sentence) -> tuple[int, int]:
    """The parser's trees have no revision, and private ones no stamp."""
    return sentence.stamp, sentence.revision


def _open(sentences: QuerySet[Sentence]) -> QuerySet[Sentence]:
    """Those in the trash too, so that they fit the scheme when they come back."""
    current = sentences.filter(joined_to=None, document__importing=None)
    return current.exclude(copied_for__settled=True)


def relabel(run: Run) -> None:
    if batch := run.project.relabellings.filter(job=run.job, phase__in=UNDER_WAY).first():
        Sweep(run, batch).carry_out()
    else:
        run.finish("Nothing was left to do.")


class Sweep:
    def __init__(self, run: Run, batch: Relabelling) -> None:
        self.run, self.project, self.batch = run, run.project, batch
        self.rename, self.scheme = batch.rename, run.project.scheme
        self.undoing = batch.phase == Phase.UNDOING
        # The name that a plain rename gave is going, so its later uses go back with the rest.
        self.reversing = self.undoing and not batch.merge
        self.seen: dict[int, tuple[int, int]] = {}  # each sentence's `_version` when it was read

    def carry_out(self) -> None:
        self._dictionaries()
        self._tagged_corpora()
        mark = self._last_stamp()
        waiting = self._unseen(self._sentences())
        while len(waiting) > BATCH:
            mark = self._last_stamp()
            waiting = self._unseen(self._sentences())
            for start in range(0, len(waiting), BATCH):
                self.run.report(start / len(waiting), "Changing labels")
                if outcomes := self._outcomes(waiting[start : start + BATCH]):
                    with self.run.writing():
                        self._store(outcomes)
            waiting = self._unseen(self._sentences())  # those that people have saved meanwhile
        with self.run.writing():
            lock(self.project)
            recent = self._sentences().filter(Q(stamp__gt=mark) | Q(stamp=0))
            self._store(self._outcomes([*waiting, *self._unseen(recent)]))
        used = labels_in_use(self.project, self.rename.kind)
        with self.run.writing():
            self._conclude(used)

    def _sentences(self) -> QuerySet[Sentence]:
        return _open(Sentence.objects.filter(project=self.project))

    def _unseen(self, sentences: QuerySet[Sentence]) -> list[int]:
        rows = sentences.order_by("pk").values_list("pk", "stamp", "revision")
        return [pk for pk, stamp, revision in rows if self.seen.get(pk) != (stamp, revision)]

    def _last_stamp(self) -> int:
        rows = Sentence.objects.filter(project=self.project)
        return int(rows.aggregate(last=Max("stamp"))["last"] or 0)

    def _records(self, table: str, ids: Sequence[int]) -> QuerySet[Relabelled]:
        return self.batch.rows.filter(table=table, row__in=ids)

    def _history(self, table: str, ids: Sequence[int]) -> dict[int, list[Relabelled]]:
        """What is to be put back, the latest first."""
        history = defaultdict(list)
        for record in self._records(table, ids).order_by("-pk") if self.undoing else ():
            history[record.row].append(record)
        return history

    def _keep(self, table: str, ids: Sequence[int], former: Sequence[Relabelled]) -> None:
        if self.undoing:
            self._records(table, ids).delete()
            return
        for record in former:
            record.relabelling, record.table = self.batch, table
        Relabelled.objects.bulk_create(former)

    def _tree(self, tree: Tree, records: Sequence[Relabelled]) -> tuple[Tree, bool]:
        """What it should become, and whether later work keeps any of it from being put back."""
        if not self.undoing:
            return self.rename.tree(tree, self.scheme), False
        spared = False
        for record in records:
            tree, whole = self.rename.taken_back(unpack_tree(record.former), tree, self.scheme)
            spared |= not whole
        if self.reversing:
            return self.rename.inverse.tree(tree, self.scheme), False
        return tree, spared

    def _outcomes(self, ids: Sequence[int]) -> dict[int, Outcome]:
        history, outcomes = self._history("sentence", ids), {}
        for sentence in Sentence.objects.filter(pk__in=ids):
            self.seen[sentence.pk] = _version(sentence)
            records = history[sentence.pk]
            if self.undoing and not records and not self.reversing:
                continue
            tree, spared = self._tree(before := sentence.tree, records)
            if tree != before or records:
                flagged = any(record.was_flagged for record in records)
                changed = tree if tree != before else None
                outcomes[sentence.pk] = Outcome(changed, spared, flagged)
        return outcomes

    def _store(self, outcomes: dict[int, Outcome]) -> None:
        lock(self.project)
        current = Revision.objects.filter(sentence=OuterRef("pk"), number=OuterRef("revision"))
        # By id alone, or the database may choose to scan the project.
        rows = _open(Sentence.objects.filter(pk__in=outcomes)).select_related("document")
        sentences = [
            each
            for each in rows.annotate(held=Subquery(current.values("pins")))
            if _version(each) == self.seen[each.pk]  # the others come round again
        ]
        changes, former = [], []
        counted = set(self._records("sentence", list(outcomes)).values_list("row", flat=True))
        for sentence in sentences:
            tree, spared, was_flagged = outcomes[sentence.pk]
            sentence.project, listed = self.project, sentence.document.kind != DocumentKind.COPIES
            if spared and listed and sentence.revision:
                self._spare(sentence)
            if tree is None:
                continue
            packed, flagged = sentence.packed_tree, sentence.flagged
            former.append(Relabelled(row=sentence.pk, former=packed, was_flagged=flagged))
            sentence.flagged |= was_flagged
            self.batch.size += listed and not self.undoing and sentence.pk not in counted
            changes.append(Change(sentence, tree, sentence.status, vars(sentence)["held"] or {}))
        self._write(changes)
        self._keep("sentence", [each.pk for each in sentences], former)
        self.batch.save(update_fields=["size", "spared", "spared_count"])

    def _write(self, changes: Sequence[Change]) -> None:
        if revised := [each for each in changes if each.sentence.revision]:
            author = self.run.job.user or self.batch.author
            append_revisions(author, self.project, revised, Cause.RELABEL)
        stamp = next_stamp(self.project)
        for sentence, tree, *_ in changes:
            if not sentence.revision:  # the parser's tree, which stays the parser's
                sentence.set_tree(tree, self.scheme)
                sentence.stamp = sentence.stamp and stamp
                sentence.save(update_fields=[*Sentence.TREE_FIELDS, "stamp"])
            elif sentence.flagged and not self.undoing:
                lift_repaired_flags(sentence, sentence.sent_id)
            self.seen[sentence.pk] = _version(sentence)

    def _spare(self, sentence: Sentence) -> None:
        self.batch.spared_count += 1
        if len(self.batch.spared) < MOST_SPARED:
            self.batch.spared.append(SentenceSerializer(sentence).data)

    def _dictionaries(self) -> None:
        if self.rename.kind != "tag":
            return
        entries = LexiconEntry.objects.filter(document__project=self.project)
        for rows in batches(entries, 10 * BATCH):
            self.run.report(0, "Changing labels")
            ids, changed, former = [row.pk for row in rows], [], []
            history = self._history("lexiconentry", ids)
            for row in rows:
                if (tags := self._tags(row.tags, history[row.pk])) != row.tags:
                    former.append(Relabelled(row=row.pk, former=pack(row.tags)))
                    row.tags = tags
                    changed.append(row)
            with self.run.writing():
                LexiconEntry.objects.bulk_update(changed, ["tags"])
                self._keep("lexiconentry", ids, former)

    def _tags(self, tags: list[str], records: Sequence[Relabelled]) -> list[str]:
        if not self.undoing:
            return self.rename.labels(tags)
        for former in (unpack(record.former) for record in records):
            tags = former if tags == self.rename.labels(former) else tags
        return self.rename.inverse.labels(tags) if self.reversing else tags

    def _tagged_corpora(self) -> None:
        if self.rename.kind != "tag":
            return
        for rows in batches(TaggedSentence.objects.filter(document__project=self.project), BATCH):
            self.run.report(0, "Changing labels")
            ids, changed, former = [row.pk for row in rows], [], []
            history = self._history("taggedsentence", ids)
            for row in rows:
                tree, _ = self._tree(before := unpack_tree(row.packed_tree), history[row.pk])
                if tree != before:
                    former.append(Relabelled(row=row.pk, former=row.packed_tree))
                    row.packed_tree = pack_tree(tree)
                    changed.append(row)
            with self.run.writing():
                TaggedSentence.objects.bulk_update(changed, ["packed_tree"])
                self._keep("taggedsentence", ids, former)

    def _conclude(self, used: set[str]) -> None:
        batch, rename, scheme = self.batch, self.rename, locked_scheme(self.project)
        former = Scheme.from_json(batch.former_scheme)
        if not self.undoing:
            leaving, scheme = set(rename.moving(scheme)), rename.regrouped(scheme)
        elif self.reversing:
            leaving, scheme = set(rename.inverse.moving(scheme)), rename.reinstated(former, scheme)
        else:
            added = labels_of(rename.widened(former), rename.kind).keys()
            leaving = added - labels_of(former, rename.kind).keys()
        if rename.kind == "relation":  # subtypes that stay need the relation that they are of
            used = used | set(map(base_relation, used))
        store_scheme(self.project, without_labels(scheme, rename.kind, leaving - used))
        if self.undoing:
            joined = Sentence.objects.filter(
                pk__in=batch.rows.filter(table="sentence").values("row"), joined_to__isnull=False
            )
            for sentence in joined.select_related("document") if batch.merge else ():
                self._spare(sentence)
            batch.rows.all().delete()
            batch.phase, batch.undone = Phase.UNDONE, timezone.now()
        else:
            batch.phase = Phase.APPLIED
        batch.save()
        if not batch.merge:
            carry_verdicts(self.project, rename.inverse if self.undoing else rename)
        labels_changed(project=self.project)
        self.run.finish("Undone." if self.undoing else f"Sentences relabelled: {batch.size:,}.")
