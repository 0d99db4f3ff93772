from collections import Counter

import pytest

import parser.training
from annotator.grammar.queries import rejected_rules
from tests.annotator.helpers import CAT, SAMPLE, work
from treebank import NAIST, Grammar, read_trees

DOG = CAT.replace("กิน", "กัด")
VERB = "[vt] -> [ncn@subj],[ncn@dobj]"


def mark(api, rule, right, **fields):
    response = api.request("PUT", f"grammar/rules/{rule['id']}/", {"right": right, **fields})
    assert response.json()["right"] is right


@pytest.mark.parametrize("lexicalised", [False, True])
def test_the_viewer_counts_as_the_library_does(api, sample, lexicalised):
    for exact in (False, True):
        grammar = Grammar(NAIST, lexicalised=lexicalised, exact=exact)
        for tree in read_trees(SAMPLE):
            grammar.add(tree, "")
        heads = api.rows("grammar/words/")[:6] if lexicalised else api.rows("grammar/heads/")[:4]
        for head in heads:
            asked = {"head": head["head"], "form": head.get("form", ""), "exact": exact}
            name = f"{asked['form']}/{head['head']}".lstrip("/")
            rules = api.rows("grammar/rules/", **asked)
            expected = sum((c for (_, h), c in grammar.rules.items() if h == name), Counter())
            assert {rule["text"]: rule["count"] for rule in rules} == expected
            assert head["count"] == grammar.heads[name]
            for rule in rules:
                assert rule["probability"] == rule["count"] / grammar.heads[name]
                orders = {text: len(ids) for text, ids in grammar.sources[rule["text"]].items()}
                assert {order["text"]: order["count"] for order in rule["orders"]} == orders
            last = rules[0]["orders"][-1]
            uses = api.get(f"grammar/rules/{rules[0]['id']}/uses/", order=last["text"], **asked)
            assert uses["count"] == last["count"]


def test_rules_are_sorted_and_filtered(api):
    api.upload(CAT + CAT.replace("dobj", "modp"))

    def texts(**query):
        return [rule["text"] for rule in api.rows("grammar/rules/", **query)]

    assert texts()[0] == texts(rarest_first=True)[-1] == "[ncn]"
    assert texts(relation="dobj") == [VERB]
    assert texts(relation="obj") == []
    assert texts(type="II") == ["[vt] -> [ncn@modp]"]
    assert api.rows("grammar/words/", starts="กิ") == [{"form": "กิน", "head": "vt", "count": 2}]


@pytest.mark.parametrize(("form", "flags"), [("", [True, True]), ("กัด", [False, True])])
def test_a_wrong_rule_flags_its_sentences_until_it_is_unmarked(api, form, flags):
    api.upload(CAT + DOG)

    def assert_flagged(expected):
        rows = api.rows("sentences/")
        assert [row["wrong_rule"] for row in rows] == expected
        assert [bool(api.sentence(i)["problems"]) for i in (0, 1)] == expected
        ids = [row["id"] for row in rows if row["wrong_rule"]]
        assert [row["id"] for row in api.rows("sentences/", wrong_rule=True)] == ids
        assert [row["sentence"]["id"] for row in api.rows("suspects/")] == ids

    (rule,) = api.rows("grammar/rules/", head="vt", form=form)
    mark(api, rule, False, form=form)
    assert_flagged(flags)
    assert [row["text"] for row in api.rows("grammar/marks/")] == [rule["text"]]
    assert api.rows("suspects/")[0]["reasons"] == [f"The rule {rule['text']} was marked wrong."]
    for right in (True, None):
        mark(api, rule, right, form=form)
        assert_flagged([False, False])
    assert api.rows("grammar/marks/") == []


def test_a_wrong_rule_licenses_nothing_at_the_next_training(api, project, monkeypatch):
    api.upload(CAT * 12)
    made = []

    class Preset:
        def train(self, data, progress):
            made.append(data.dig.waits.sum())
            raise parser.training.TreebankError("only the grammar is of interest")

    monkeypatch.setitem(parser.training.PRESETS, "default", Preset())
    for right in (None, False):
        mark(api, api.rows("grammar/rules/", head="vt")[0], right)
        api.post("models/")
        work()
    assert rejected_rules(project) == {VERB}
    assert made[0] - made[1] == 6  # subject, object and root, for the word and for its tag
