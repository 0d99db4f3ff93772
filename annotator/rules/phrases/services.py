import re
from typing import Any

from django.db import transaction
from django.db.models import Count, Max

from annotator.accounts.models import User
from annotator.corpus.queries import finished_sentences
from annotator.errors import ConflictError, RefusedError
from annotator.jobs.models import Job, Kind
from annotator.jobs.services import enqueue_catch_up
from annotator.parsing.services import rules_tuned
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.rules.models import ValencyFilter, ValencyOrigin
from annotator.rules.phrases.current import phrase_rules, stored_fields, tuning_of
from treebank.formats.log import UNDECODABLE
from treebank.formats.source import Source

LEXICON_BYTES = 5 << 20


def basis_of(project: Project) -> str:
    """It differs whenever the finished trees or the valency filter do."""
    trees = finished_sentences(project).aggregate(trees=Count("pk"), stamp=Max("stamp"))
    return repr((*trees.values(), tuning_of(project)[1]))


@transaction.atomic
def request_coverage(project: Project) -> Job:
    """For services that have checked who is asking."""
    title = "Measure the rules' coverage"
    return enqueue_catch_up(project=project, kind=Kind.COVERAGE, title=title)


def measure(*, user: User, project: Project) -> Job:
    require(user, project, Action.JUDGE)
    if not phrase_rules(project):
        raise ConflictError("no_grammar", "This project has no phrase-structure grammar.")
    return request_coverage(project)


def set_valencies(*, user: User, project: Project, origin: str, file: Any = None) -> None:
    """Those of the trees are read by the coverage job."""
    require(user, project, Action.JUDGE)
    fields: dict[str, object] = {"origin": origin, "file_name": "", "frames": [], "complements": []}
    if origin == ValencyOrigin.LEXICON:
        fields |= _read_lexicon(project, file)
    rules = phrase_rules(project)
    with transaction.atomic():
        lock(project)
        ValencyFilter.objects.update_or_create(project=project, defaults=fields)
        if rules or origin == ValencyOrigin.TREES:
            request_coverage(project)
        rules_tuned(project=project)


def _read_lexicon(project: Project, file: Any) -> dict[str, object]:
    from parser.chart import read_valencies

    if file is None:
        raise RefusedError("invalid", "Choose a lexicon file.")
    if file.size > LEXICON_BYTES:
        raise RefusedError("too_large", f"A lexicon may have at most {LEXICON_BYTES >> 20} MB.")
    source = Source(data := file.read(), file.name, None)
    if source.guessed:  # a wrong guess would list words that no sentence has, and show no fault
        source = Source(data, file.name, "utf-8")
    text = "".join(source.pieces())
    if bad := re.search(f"[\\0{UNDECODABLE}]", text):
        line = text.count("\n", 0, bad.start()) + 1
        raise RefusedError("invalid", f"{file.name}, line {line}: this is not UTF-8 text.")
    valencies = read_valencies(text, file.name, project.scheme)
    return {"file_name": file.name, **stored_fields(valencies)}
