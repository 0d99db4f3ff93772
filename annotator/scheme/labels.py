"""A project's scheme as rows to edit."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from typing import Any

from django.db import transaction

from annotator.accounts.models import User
from annotator.corpus.models import Sentence
from annotator.errors import ConflictError, RefusedError
from annotator.grammar.services import request_grammar_update
from annotator.jobs.models import Kind, State
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.scheme.models import UNDER_WAY
from annotator.scheme.usage import dictionary_uses, labels_in_use, tree_uses
from annotator.search.index import index_of
from treebank.relabelling import LabelKind, fixed_labels, labels_of
from treebank.scheme import Scheme, base_relation

Row = Mapping[str, Any]
KINDS: tuple[LabelKind, ...] = ("tag", "relation")


def fingerprint(scheme: Scheme) -> str:
    return sha256(json.dumps(scheme.to_json(), sort_keys=True).encode()).hexdigest()[:16]


def describe_scheme(project: Project) -> dict[str, Any]:
    scheme, entries = project.scheme, dictionary_uses(project)
    described: dict[str, Any] = {"fingerprint": fingerprint(scheme), "unlisted": []}
    for kind in KINDS:
        uses, listed = tree_uses(project, kind), labels_of(scheme, kind)
        words = entries if kind == "tag" else Counter()
        rows = [
            {
                "label": kind,
                "name": name,
                "description": listed.get(name, ""),
                "general": scheme.general_tags.get(name, ""),
                "complement": scheme.is_complement(name),
                "fixed": name in fixed_labels(scheme, kind),
                "valid": name in listed or (kind == "relation" and scheme.has_relation(name)),
                "uses": uses[name],
                "entries": words[name],
            }
            for name in [*listed, *sorted({*uses, *words} - listed.keys())]
        ]
        described[f"{kind}s"] = rows[: len(listed)]
        described["unlisted"] += rows[len(listed) :]
    return described


def edit_scheme(
    *, user: User, project: Project, parent: str, tags: Sequence[Row], relations: Sequence[Row]
) -> None:
    require(user, project, Action.JUDGE)
    index_of(project)  # the first reading is slow, so it comes before the lock
    with transaction.atomic():
        former = locked_scheme(project)
        if parent != fingerprint(former):
            message = "The labels have been changed elsewhere since you opened them."
            raise ConflictError("stale_scheme", message)
        refuse_during_relabelling(project)
        scheme = _edited(former, tags, relations)
        for kind, rows in zip(KINDS, (tags, relations), strict=True):
            _check(project, scheme, kind, [row["name"] for row in rows])
        store_scheme(project, scheme)
        if any(
            former.is_complement(name) != scheme.is_complement(name)
            for name in (*former.relations, *scheme.relations)
        ):
            _extract_again(project)


def locked_scheme(project: Project) -> Scheme:
    lock(project)
    project.refresh_from_db(fields=["stored_scheme"])
    return project.scheme


def store_scheme(project: Project, scheme: Scheme) -> None:
    project.stored_scheme = scheme.to_json()
    project.save(update_fields=["stored_scheme"])


def refuse_during_relabelling(project: Project) -> None:
    if project.relabellings.filter(phase__in=UNDER_WAY).exists():
        message = "A label is being renamed. Let that finish, or undo it."
        raise ConflictError("relabelling", message)


def check_name(kind: LabelKind, name: str) -> None:
    broken = kind == "relation" and ("|" in name or "" in name.split(":"))
    if broken or name == "_" or name.split() != [name]:
        message = f"“{name}” cannot be a label. Use no spaces, and in a relation no | or stray :."
        raise RefusedError("invalid", message)


def _edited(former: Scheme, tags: Sequence[Row], relations: Sequence[Row]) -> Scheme:
    ticked = {row["name"] for row in relations if row["complement"]} - {former.root_relation}
    return replace(
        former,
        tags={row["name"]: row["description"] for row in tags},
        general_tags={row["name"]: row["general"] for row in tags if row["general"]},
        relations={row["name"]: row["description"] for row in relations},
        # A complement's subtypes are complements without being named.
        complements=frozenset(r for r in ticked if ":" not in r or base_relation(r) not in ticked),
    )


def _check(project: Project, scheme: Scheme, kind: LabelKind, names: list[str]) -> None:
    former = labels_of(project.scheme, kind)
    for name, count in Counter(names).items():
        if count > 1:
            raise RefusedError("invalid", f"“{name}” is listed twice.")
        if name not in former:
            check_name(kind, name)
    if not (gone := former.keys() - set(names)):
        return
    used = labels_in_use(project, kind) | fixed_labels(scheme, kind)
    if kind == "relation":
        used |= {base_relation(name) for name in used if name not in names}
    if needed := sorted(gone & used):
        message = f"“{needed[0]}” is in use. Merge it into another label instead of removing it."
        raise ConflictError("label_in_use", message, labels=needed)


def _extract_again(project: Project) -> None:
    # One that is running has read the old split, and would mark its sentences as up to date.
    project.jobs.filter(kind=Kind.GRAMMAR, state=State.RUNNING).update(cancelling=True)
    Sentence.objects.filter(project=project, extracted__gt=0).update(extracted=0)
    request_grammar_update(project=project)
