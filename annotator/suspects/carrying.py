"""What is left of a suspicion once its tree has been edited."""

from typing import Any

from annotator.suspects.models import Suspect
from parser.spotting.findings import against_the_scheme
from treebank import Scheme, Tree, elementary_trees
from treebank.diff import follow, forms_of


class Edit:
    """From the tree in which suspects were found to the current one."""

    def __init__(self, old: Tree, new: Tree, scheme: Scheme) -> None:
        self.old, self.new, self._scheme = old, new, scheme

    def carry(self, suspect: Suspect) -> None:
        """Give it the current word ids, and only the reasons that still hold. It is not saved."""
        old, new = suspect.word, self._twin(suspect.word)
        if new is None:
            suspect.reasons = []
            return
        if self._rule(self.old, old) != self._rule(self.new, new):
            drop_rarity(suspect)
        breached, holding = self._breaches(self.old, old), self._breaches(self.new, new)
        same = self._is_unchanged(old)
        fix = suspect.fix and self._carry_fix(suspect.fix)
        # A doubt about a word's own label goes when the word, or what would fix it, has changed.
        same = same and bool(fix or not suspect.fix or suspect.fix["word"] != old)
        suspect.reasons = [r for r in suspect.reasons if (r in holding if r in breached else same)]
        breaching = bool(holding.intersection(suspect.reasons))
        suspect.kinds = [k for k in suspect.kinds if (breaching if k == "scheme" else same)]
        if suspect.fix and not fix:
            suspect.usual, suspect.examples = "", []
        suspect.word, suspect.fix = new, fix

    def _follow(self, word: int | None) -> int | None:
        return word and follow(word, forms_of(self.old), forms_of(self.new))

    def _twin(self, word: int) -> int | None:
        """Its id now, unless it was deleted, respelt, split or merged."""
        now = self._follow(word)
        return (
            now if now and self.new.words[now - 1].form == self.old.words[word - 1].form else None
        )

    def _is_unchanged(self, word: int) -> bool:
        if not (twin := self._twin(word)):
            return False
        old, new, tag = self.old.words[word - 1], self.new.words[twin - 1], self._scheme.tag
        return (tag(old), old.relation, self._follow(old.head)) == (
            tag(new),
            new.relation,
            new.head,
        )

    def _carry_fix(self, fix: dict[str, Any]) -> dict[str, Any] | None:
        word, change, value = fix["word"], fix["change"], fix["value"]
        if not self._is_unchanged(word) or (change == "merge" and not self._twin(word + 1)):
            return None
        if change == "head" and (value := self._follow(value)) is None:
            return None
        return {"word": self._twin(word), "change": change, "value": value}

    def _breaches(self, tree: Tree, word: int) -> set[str]:
        return {f.reason for f in against_the_scheme([tree], self._scheme) if f.place[1] == word}

    def _rule(self, tree: Tree, word: int) -> list[str]:
        return [each.rule for each in elementary_trees(tree, self._scheme)[word - 1 : word]]


def drop_rarity(suspect: Suspect) -> None:
    if suspect.rare_rules:
        suspect.kinds = [kind for kind in suspect.kinds if kind != "rare"]
        suspect.reasons = [each for each in suspect.reasons if suspect.rare_rules[0] not in each]
