import json
from collections import Counter

from annotator.corpus.queries import dictionary_of, finished_sentences
from annotator.scheme.markup import markup_of
from tests.annotator.helpers import CAT, error_of, work


def put(api, path, body):
    return api.request("PUT", path, body)


def named(rows, name):
    return next(row for row in rows if row["name"] == name)


def test_labels_are_edited_and_the_grammar_follows(api, project):
    api.upload(CAT)
    labels, scheme = api.get("scheme/"), api.get("")["scheme"]
    assert (named(labels["tags"], "ncn")["uses"], named(labels["relations"], "subj")["uses"]) == (
        2,
        1,
    )
    assert put(api, "scheme/", labels).json() == labels
    assert api.get("")["scheme"] == scheme

    named(labels["relations"], "dobj")["complement"] = False
    labels["tags"].append({"name": "ใหม่", "description": "<b>", "general": "N"})
    assert put(api, "scheme/", labels).status_code == 200
    assert api.get("")["scheme"]["general_tags"]["ใหม่"] == "N"
    work()
    types = project.rules.filter(orders__count__gt=0, text__contains="dobj").values_list("type")
    assert list(types) == [("II",)]
    assert error_of(put(api, "scheme/", labels)) == (409, "stale_scheme")


def test_a_label_in_use_stays(api):
    api.upload(CAT.replace("dobj", "dobj:food") + CAT * 5)
    api.post("lexicon/", word="วิ่ง", tags=["vi"])
    labels = api.get("scheme/")
    assert [(row["name"], row["valid"]) for row in labels["unlisted"]] == [("dobj:food", True)]

    def without(kind, name):
        return put(api, "scheme/", labels | {kind: [r for r in labels[kind] if r["name"] != name]})

    for kind, name in [("tags", "ncn"), ("tags", "vi"), ("tags", "blk"), ("relations", "dobj")]:
        assert error_of(without(kind, name)) == (409, "label_in_use")
    twice = labels | {"tags": labels["tags"] * 2}
    assert error_of(put(api, "scheme/", twice)) == (400, "invalid")
    assert without("relations", "iobj").status_code == 200


def test_guidelines_keep_their_versions(api):
    assert api.get("guidelines/")["number"] == 0
    for parent, text in enumerate(["# หนึ่ง", "# สอง"]):
        assert put(api, "guidelines/", {"parent": parent, "text": text}).status_code == 200
    assert error_of(put(api, "guidelines/", {"parent": 1, "text": ""})) == (409, "stale_guidelines")
    assert api.get("guidelines/")["content"][0]["children"] == ["สอง"]
    assert api.get("guidelines/versions/1/")["text"] == "# หนึ่ง"


def test_markup_stays_text():
    assert markup_of("<script>x</script>")[0]["children"] == ["<script>x</script>"]
    assert "img" not in json.dumps(markup_of("![a](https://example.org/a.png)"))
    for target in ("javascript:x", "data:image/png;base64,AA", " JAVA&#115;CRIPT:x"):
        assert "href" not in json.dumps(markup_of(f"[a]({target})"))
    for target in ("https://example.org/", "../search/", "http://[x", "//[x:y"):
        assert "href" in json.dumps(markup_of(f"[a]({target})"))
    assert "deep" in json.dumps(markup_of("*" * 5000 + "deep" + "*" * 5000))


def test_the_lexicon_counts_finished_words(api, project, sample):
    api.save(api.sentence(), done=False)
    words = (word for each in finished_sentences(project) for word in each.tree.words)
    expected = Counter((word.form, word.xpos) for word in words if word.xpos != "blk")
    pages = range(1, api.get("lexicon/")["count"] // 200 + 2)
    rows = [row for page in pages for row in api.rows("lexicon/", page=page)]
    assert {(r["word"], t["tag"]): t["count"] for r in rows for t in r["tags"]} == expected
    assert rows == sorted(rows, key=lambda row: -row["count"])
    assert api.get("lexicon/", tag="vt")["count"] == sum(tag == "vt" for _, tag in expected)


def test_a_word_is_added_and_removed(api, project):
    api.upload(CAT)
    assert error_of(api.post("lexicon/", word="ปลาทู", tags=["fish"])) == (400, "invalid")
    for tag in ("ncn", "npn"):
        api.post("lexicon/", word="ปลาทู", tags=[tag])
        assert api.rows("lexicon/", among="added")[0]["tags"][-1]["tag"] == tag
    assert dictionary_of(project) == {"ปลาทู": ("ncn", "npn")}
    fish, added = api.rows("lexicon/", contains="ปลา")
    assert (fish["count"], fish["entry"]) == (1, None)
    assert api.request("DELETE", f"lexicon/{added['entry']}/").status_code == 204
    assert api.rows("lexicon/", contains="ปลา") == [fish]
