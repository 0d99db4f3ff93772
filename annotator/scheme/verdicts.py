"""Linguists' marks on grammar rules follow a label to its new name."""

import re

from annotator.grammar.queries import verdicts_of
from annotator.projects.models import Project
from treebank.relabelling import Rename

_NODE = re.compile(r"\[([^\]@]+)(?:@([^\]]+))?\]")


def carry_verdicts(project: Project, rename: Rename) -> None:
    def tag(name: str) -> str:
        return rename.label(name) if rename.kind == "tag" else name

    def node(match: re.Match[str]) -> str:
        name, relation = match.groups()
        if relation and rename.kind == "relation":
            relation = rename.label(relation)
        return f"[{tag(name)}@{relation}]" if relation else f"[{tag(name)}]"

    for verdict in verdicts_of(project):
        old = verdict.rule
        if (text := _NODE.sub(node, old.text)) != old.text:
            new = {"head": tag(old.head), "type": old.type}
            verdict.rule, _ = project.rules.get_or_create(text=text, defaults=new)
            if not verdict.rule.verdicts.filter(form=verdict.form).exists():
                verdict.save()
