"""A candidate as it is stored and sent."""

from typing import TYPE_CHECKING, Any

from django.utils import timezone

from annotator.corpus.packing import unpack
from annotator.parsing.models import CandidateList
from annotator.projects.models import Project
from treebank.formats import tree_from_json, tree_to_json

if TYPE_CHECKING:
    from parser import Candidate

CANDIDATES = 10
SOURCES = PARSER, CONSTRAINTS, RULES = "parser", "constraints", "rules"


def candidate_to_json(candidate: "Candidate", source: str) -> dict[str, Any]:
    return {
        "source": source,
        "tree": tree_to_json(candidate.tree),
        "score": round(float(candidate.score), 4),
        "confidence": [
            {name: round(float(value), 3) for name, value in word._asdict().items()}
            for word in candidate.confidence
        ],
    }


def on_offer(stored: CandidateList, project: Project) -> list[dict[str, Any]]:
    """With today's names for the labels that were renamed after their model or grammar was made."""
    candidates: list[dict[str, Any]] = unpack(stored.packed)
    for each in candidates:
        each.setdefault("source", PARSER)  # a list may have been stored without
    for relabelling in project.relabellings.order_by("pk"):
        if relabelling.came_between(stored.labelled, timezone.now()):
            for each in candidates:
                tree = relabelling.rename.tree(tree_from_json(each["tree"]), project.scheme)
                each["tree"] = tree_to_json(tree)
    return candidates
