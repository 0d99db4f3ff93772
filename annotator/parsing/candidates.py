"""A candidate as it is stored and sent."""

from typing import TYPE_CHECKING, Any

from treebank.formats import tree_to_json

if TYPE_CHECKING:
    from parser import Candidate

CANDIDATES = 10


def candidate_to_json(candidate: "Candidate") -> dict[str, Any]:
    return {
        "tree": tree_to_json(candidate.tree),
        "score": round(float(candidate.score), 4),
        "confidence": [
            {name: round(float(value), 3) for name, value in word._asdict().items()}
            for word in candidate.confidence
        ],
    }
