"""The versions of the model file, and the step from each one's fields to the next one's.

To rename a field, add one that an older Espalier must not ignore, or change what one means, raise
VERSION and add a step.
"""

from typing import Any

from treebank import TreebankError

VERSION = 2


def upgraded(fields: dict[str, Any]) -> dict[str, Any]:
    if fields["version"] > VERSION:
        raise TreebankError(
            f"this model has format version {fields['version']}, and this Espalier reads versions "
            f"up to {VERSION}: upgrade Espalier, or train the model again"
        )
    for version in range(fields["version"], VERSION):
        fields = _STEPS[version](fields)
    return fields


def _from_version_1(fields: dict[str, Any]) -> dict[str, Any]:
    """Release 0.1.0."""
    parser = fields["parser"]
    if fields["preset"] == "default":
        parser |= parser.pop("syntax") | {"words": parser.pop("analyser") | {"list_weight": 0}}
        arcs = {"network_arcs": 0.4, "linear_arcs": 0.5}
        parser["mixture"] = arcs | {"network_relations": 0.5, "linear_relations": 0.5}
        parser["string_networks"] = []
        for network in parser["networks"]:
            network["projection"] = network["embeddings"][:0]
    parser["dig"] = parser.pop("licences")
    fields["multiword_tokens"] = fields.pop("expansions")
    return fields


_STEPS = {1: _from_version_1}
