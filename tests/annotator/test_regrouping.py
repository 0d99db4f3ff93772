import random

import pytest
from django.db import connection

from annotator.corpus.models import Revision
from tests.annotator.helpers import CAT, SAMPLE, error_of, work


def named(count, prefix="s"):
    return "".join(f"# sent_id = {prefix}{i}\n# text = แมว กิน ปลา\n{CAT}" for i in range(count))


def regroup(api, sentence_id, action, **fields):
    path = f"sentences/{sentence_id}/"
    return api.post(f"{path}{action}/", parent=api.get(path)["revision"], **fields)


def snapshot(api):
    work()
    rows = [
        api.get(f"sentences/{row['id']}/") | {"revision": None, "standing": None}
        for row in api.rows("sentences/")
    ]
    threads = [
        (each["sentence"]["id"], each["word"], each["form"]) for each in api.rows("threads/")
    ]
    return (
        rows,
        threads,
        api.export(unfinished=True),
        api.rows("grammar/heads/"),
        api.rows("documents/"),
    )


@pytest.mark.slow
def test_any_splits_and_joins_keep_the_order_and_are_undone_and_redone_exactly(api):
    chance = random.Random(0)
    trees = SAMPLE.read_text(encoding="utf-8").split("\n\n")
    for part in (trees[:3], trees[3:5]):
        api.upload("\n\n".join(part) + "\n\n")
    for row in api.rows("sentences/"):
        sentence = api.get(f"sentences/{row['id']}/")
        api.save(sentence, pins={"1": ["tag", "head"], str(row["length"]): ["word", "head"]})
        for word in (None, chance.randint(1, row["length"])):
            api.post(f"sentences/{row['id']}/threads/", text="?", word=word)

    def forms(rows):
        return [word["form"] for row in rows for word in row["tree"]["words"]]

    states, undos = [snapshot(api)], []
    while len(undos) < 6:
        row = chance.choice(states[-1][0])
        if chance.random() < 0.5:
            response = regroup(api, row["id"], "split", after=chance.randint(1, row["length"]))
        else:
            response = regroup(api, row["id"], "join")
        if response.status_code == 400:
            assert snapshot(api) == states[-1]
            continue
        undos.append((row["id"], response.json()["undo"]))
        states.append(snapshot(api))
        rows, threads, export, heads, documents = states[-1]
        ids = [each["id"] for each in rows]
        assert forms(rows) == forms(states[0][0])
        assert [
            line.split("\t")[1] for line in export.decode().splitlines() if "\t" in line
        ] == forms(rows)
        assert [each["next"] for each in rows] == [*ids[1:], None]
        assert [each["previous"] for each in rows] == [None, *ids[:-1]]
        assert [each["id"] for each in api.rows("search/")] == ids
        word = row["tree"]["words"][-1]["form"]
        assert [each["id"] for each in api.rows("search/", words=word)] == [
            each["id"] for each in rows if word in forms([each])
        ]
        for at, each in enumerate(rows):
            onward = (r["id"] for r in rows[at + 1 :] + rows[:at] if r["status"] != "done")
            assert each["next_unfinished"] == next(onward, None)
            assert all(problem["code"] != "repeated-sent-id" for problem in each["problems"])
        assert [r["position"] for r in rows] == [i + 1 for d in documents for i in range(d["size"])]
        assert sum(head["count"] for head in heads) == sum(
            r["length"] for r in rows if r["status"] == "done"
        )
        assert [form for *_, form in threads] == [form for *_, form in states[0][1]]
        assert (
            sum(api.get(f"sentences/{i}/revisions/", page_size=1)["count"] for i in ids)
            == Revision.objects.count()
        )

    for expected in (states[-2::-1], states[1:]):
        pending, undos = undos[::-1], []
        for (sentence_id, undo), state in zip(pending, expected, strict=True):
            undos.append(
                (sentence_id, regroup(api, sentence_id, "regroup", undo=undo).json()["undo"])
            )
            assert snapshot(api) == state


def test_an_undo_never_discards_later_work(api):
    api.upload(named(2))
    first, last = (row["id"] for row in api.rows("sentences/"))
    split = regroup(api, first, "split", after=2).json()
    other = api.get(f"sentences/{split['other']}/")
    assert (other["text"], other["imported"], other["tree"]["comments"][0]) == (
        "ปลา",
        True,
        "# sent_id = s0-2",
    )
    assert error_of(regroup(api, last, "regroup", undo=split["undo"])) == (400, "invalid")
    assert error_of(api.post(f"sentences/{first}/join/", parent=1)) == (409, "stale_revision")
    assert error_of(regroup(api, last, "join")) == (400, "cannot_join")
    other["tree"]["words"][0]["xpos"] = "npn"
    api.save(other)
    assert error_of(regroup(api, first, "regroup", undo=split["undo"])) == (409, "regrouped_since")


def test_a_late_save_to_a_joined_sentence_is_refused_but_kept(api):
    api.upload(named(2))
    first, second = api.sentence(0), api.sentence(1)
    regroup(api, first["id"], "join")
    second["tree"]["words"][0]["lemma"] = "late"
    refused = api.save(second)
    assert error_of(refused) == (409, "sentence_joined")
    assert refused.json()["error"]["details"] == {"sentence": first["id"]}
    kept = api.rows(f"sentences/{first['id']}/revisions/")[0]
    assert [(c["field"], c["new_words"], c["new"]) for c in kept["changes"]] == [
        ("lemma", [1], "late")
    ]
    assert api.get("progress/")["sentences"] == 1


def test_pins_are_saved_and_follow_a_split(api):
    api.upload(CAT)
    sentence = api.sentence()
    for pins in ({"4": ["tag"]}, {"0": ["tag"]}, {"x": ["tag"]}, {"1": ["colour"]}):
        assert error_of(api.save(sentence, pins=pins)) == (400, "invalid")
    api.save(sentence, pins={"1": ["head"], "3": ["tag", "head"]})
    regroup(api, sentence["id"], "split", after=2)
    assert [api.sentence(i)["pins"] for i in (0, 1)] == [{"1": ["head"]}, {"1": ["tag"]}]


def test_problems_are_found_without_saving(api):
    api.upload(CAT)
    sentence = api.sentence()
    sentence["tree"]["words"][2]["head"] = None
    found = api.post(f"sentences/{sentence['id']}/problems/", tree=sentence["tree"]).json()
    assert [(problem["word"], problem["code"]) for problem in found["problems"]] == [(3, "no-head")]
    assert api.sentence()["revision"] == 1


@pytest.mark.sqlite
def test_opening_a_sentence_takes_no_more_steps_in_a_larger_project(api):
    def steps():
        counted = []
        rows = api.get("sentences/", page_size=1)["count"]
        ids = [
            api.get("sentences/", page_size=1, page=n)["results"][0]["id"]
            for n in (1, rows // 2, rows)
        ]
        connection.connection.set_progress_handler(lambda: counted.append(1), 1)
        for sentence_id in ids:
            api.get(f"sentences/{sentence_id}/")
        connection.connection.set_progress_handler(None, 1)
        return len(counted)

    api.upload(named(10))
    api.upload("ฝนตก\n" * 10)
    few = steps()
    api.upload(named(300, "t"))
    api.upload("ฝนตก\n" * 300)
    assert steps() < 1.2 * few
