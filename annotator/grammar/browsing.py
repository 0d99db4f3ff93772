"""The grammar with its counts. An empty `form` asks for the unlexicalised one."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django.db.models import Count, F, Q, QuerySet, Sum, Window
from django.db.models.functions import RowNumber

from annotator.grammar.models import Order, Rule, Use
from annotator.projects.models import Project
from treebank.dig import lexicalise


class GrammarView:
    def __init__(self, project: Project, form: str = "", exact: bool = False) -> None:
        self.project, self.form = project, form
        self._positions = "exact" if exact else "relaxed"

    def orders(self, *group: str, **filters: Any) -> Any:
        """A query for the number `n` of uses in each group of orders."""
        orders = Order.objects.filter(rule__project=self.project, count__gt=0, **filters)
        if self.form:
            return orders.filter(uses__form=self.form).values(*group).annotate(n=Count("uses"))
        return orders.values(*group).annotate(n=Sum("count"))

    def rule_ids(self, rarest_first: bool, relation: str = "", **filters: str) -> list[int]:
        rows = self.orders("rule", **{f"rule__{name}": value for name, value in filters.items()})
        if relation:  # or one of its subtypes
            rows = rows.filter(
                Q(rule__text__contains=f"@{relation}]") | Q(rule__text__contains=f"@{relation}:")
            )
        return [row["rule"] for row in rows.order_by("n" if rarest_first else "-n", "rule__text")]

    def describe(self, rules: Sequence[Rule]) -> list[dict[str, Any]]:
        heads = {row["rule__head"]: row["n"] for row in self.orders("rule__head")}
        counts: defaultdict[int, Counter[str]] = defaultdict(Counter)
        drawings: dict[tuple[int, str], Any] = {}  # of the commonest exact order in each
        rows = self.orders("rule", "pk", "nodes", self._positions, rule__in=rules)
        for row in rows.order_by("-n", "pk"):
            counts[row["rule"]][row[self._positions]] += row["n"]
            drawings.setdefault((row["rule"], row[self._positions]), row["nodes"])
        return [
            self._describe(rule, heads.get(rule.head, 0), counts[rule.pk], drawings)
            for rule in rules
        ]

    def _describe(
        self, rule: Rule, head_uses: int, counts: Counter[str], drawings: dict[tuple[int, str], Any]
    ) -> dict[str, Any]:
        total = counts.total()
        verdicts = {verdict.form: verdict.right for verdict in rule.verdicts.all()}
        return {
            "id": rule.pk,
            "head": rule.head,
            "form": self.form,
            "type": rule.type,
            "text": rule.text_for(self.form),
            "count": total,
            "probability": total / max(head_uses, total, 1),
            "right": verdicts.get(self.form),
            "right_for_tag": verdicts.get(""),
            "orders": [
                {
                    "text": text,
                    "count": count,
                    "probability": count / total,
                    "nodes": drawings[rule.pk, text],
                }
                for text, count in counts.most_common()
            ],
        }

    def uses(self, rule_id: int, order: str = "") -> QuerySet[Use]:
        """A sentence that was saved since the last extraction is left out."""
        uses = Use.objects.filter(order__rule=rule_id, sentence__extracted=F("sentence__revision"))
        if self.form:
            uses = uses.filter(form=self.form)
        if order:
            uses = uses.filter(**{f"order__{self._positions}": order})
        return uses.select_related("sentence").prefetch_related("sentence__document")


def usual_rules(
    project: Project, forms: Collection[str], rejected: set[str], examples: int
) -> dict[str, tuple[str, list[Use]]]:
    """Each word's commonest rule, with any tag, that is not marked wrong, and its first uses."""
    uses = Use.objects.filter(order__rule__project=project, form__in=forms)
    counted = uses.values_list("form", "order__rule", "order__rule__text", "order__rule__type")
    rules: dict[str, int] = {}
    usual: dict[str, tuple[str, list[Use]]] = {}
    for form, rule, text, kind, _ in counted.annotate(n=Count("pk")).order_by(
        "-n", "order__rule__text"
    ):
        if form not in rules and rejected.isdisjoint({text, own := lexicalise(text, kind, form)}):
            rules[form], usual[form] = rule, (own, [])
    fresh = uses.filter(order__rule__in=rules.values(), sentence__extracted=F("sentence__revision"))
    place = Window(RowNumber(), partition_by=["form", "order__rule"], order_by="pk")
    first = fresh.annotate(place=place).filter(place__lte=examples).order_by("pk")
    for use in first.select_related("order", "sentence__document"):
        if rules.get(use.form) == use.order.rule_id:
            usual[use.form][1].append(use)
    return usual
