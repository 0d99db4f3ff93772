"""The project that `load` works on, reached through the database. Django must be set up."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connection, transaction

import parser
from annotator.accounts.models import User
from annotator.accounts.services import create_token
from annotator.corpus.models import DocumentKind, Revision, Sentence, Status
from annotator.jobs.models import ACTIVE, Job, Kind, State
from annotator.jobs.services import stop
from annotator.parsing.models import CandidateList
from annotator.parsing.services import request_preannotation
from annotator.parsing.shelf import described
from annotator.projects.models import Role
from annotator.projects.services import create_project, settle_scheme
from tests.annotator.server import wait_for
from treebank import UD, Tree
from treebank.validation import validate

TRAINED_ON = 30


class Site:
    @transaction.atomic
    def __init__(self, trees: list[Tree], annotators: int) -> None:
        admin = User.objects.create(username="admin", is_superuser=True)
        self.project = project = create_project(user=admin, name="Load", language="th")
        project.retrain_after = 10**6  # each Done still asks whether it is time
        project.save()
        settle_scheme(project=project, scheme=UD)
        self.tokens = []
        for number in range(annotators):
            user = User.objects.create(username=f"annotator{number}")
            project.memberships.create(user=user, role=Role.ANNOTATOR)
            self.tokens.append(create_token(user=user, name="load")[1])

        half = len(trees) // 2
        finished = self._store(trees[:half], status=Status.DONE, revision=1, extracted=1)
        Revision.objects.bulk_create(
            Revision(sentence=s, number=1, parent=0, status=s.status, packed_tree=s.packed_tree)
            for s in finished
        )
        texts = [Tree((), comments=(f"# text = {UD.text(tree)}",)) for tree in trees[half:]]
        raw = self._store(texts, status=Status.RAW)
        # Every other one, from the start: the parser is at work on their neighbours.
        pairs = zip(raw[:6000:2], trees[half : half + 6000 : 2], strict=True)
        self.work = iter(
            [(s.pk, t) for s, t in pairs if not any(p.blocking for p in validate(t, UD))]
        )

        model = parser.train(trees[:TRAINED_ON], scheme=UD, language="th")
        stored = described(project, model, model.to_bytes())
        stored.adopted = project.created
        stored.save()
        if connection.vendor == "postgresql":  # as autovacuum would have, by now
            connection.cursor().execute("ANALYZE")

    def _store(self, trees: list[Tree], **fields: object) -> list[Sentence]:
        document = self.project.documents.create(
            name=str(fields["status"]), kind=DocumentKind.TREEBANK, size=len(trees)
        )
        sentences = []
        for position, tree in enumerate(trees, 1):
            place = {"project": self.project, "document": document, "position": position}
            sentences.append(sentence := Sentence(**place, stamp=1, **fields))
            sentence.set_tree(tree, UD)
        return Sentence.objects.bulk_create(sentences, batch_size=1000)

    @contextmanager
    def preannotating(self, workers: int) -> Iterator[Callable[[], bool]]:
        """From the start, and once that many workers have loaded the model and ended a batch."""
        CandidateList.objects.all().delete()
        request_preannotation(project=self.project)
        jobs = Job.objects.filter(kind=Kind.PREANNOTATE, parent=None, state__in=ACTIVE)
        claims = Job.objects.filter(parent__in=jobs, state=State.DONE).values_list("claim")
        while len({claim.split(":")[-2] for (claim,) in claims.all()}) < workers:
            if not jobs.exists():  # before the last worker was ready
                assert not self.failed_jobs()
                CandidateList.objects.all().delete()
                request_preannotation(project=self.project)
            time.sleep(0.5)
        yield jobs.exists
        with transaction.atomic():
            stop(self.project, jobs)

    def parsing_rate(self, workers: int, seconds: float) -> float:
        """Sentences a second."""
        with self.preannotating(workers) as running:
            counts = [(time.monotonic(), CandidateList.objects.count())]
            while counts[-1][0] < counts[0][0] + seconds:
                time.sleep(0.5)
                count = time.monotonic(), CandidateList.objects.count()
                if not running():
                    break
                counts.append(count)
        wait_for(self.is_idle)
        (start, first), (end, last) = counts[0], counts[-1]
        return (last - first) / (end - start)

    def is_idle(self) -> bool:
        return not Job.objects.filter(state__in=ACTIVE).exists()

    def failed_jobs(self) -> int:
        return Job.objects.filter(state=State.FAILED).count()

    def note_of(self, sentence: int, revision: int) -> str | None:
        stored = Revision.objects.filter(sentence=sentence, number=revision).first()
        return stored.tree.comment("note") if stored else None
