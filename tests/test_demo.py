import json

import pytest

from tests.grading.marks import graded, run, small_class


@pytest.fixture(scope="module", params=["ru", "en"])
def demo(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    # What an interrupted demo leaves is replaced.
    (folder / "assignment.toml").write_text("# Written by `taskgen demo`.\n", encoding="utf-8")
    (folder / "inbox").mkdir()
    (folder / "inbox" / "stale.txt").write_text("1.Q = 1", encoding="utf-8")
    result = run("demo", "-o", folder, "--lang", request.param)
    assert result.exit_code == 0, result.output
    return folder, result.stdout, json.loads((folder / "teacher/grades/grades.json").read_bytes())


def test_everything_that_it_says_to_open_is_there(demo):
    folder, printed, _ = demo
    named = [line.strip().split("  ")[0] for line in printed.partition("Open:\n")[2].splitlines()]
    assert len(named) == 7
    assert all((folder / path).exists() for path in named)
    assert len(list((folder / "students/sheets").glob("*.pdf"))) == 30
    assert len(list((folder / "teacher/grades/feedback").glob("*.pdf"))) == 26
    assert not (folder / "inbox/stale.txt").exists()


def test_every_form_is_read_and_everyone_is_accounted_for(demo):
    output = demo[2]
    assert [student["variant"] for student in output["students"]] == list(range(1, 27))
    assert [each["variant"] for each in output["undecided"]] == [27, 28]
    assert [each["variant"] for each in output["absent"]] == [29, 30]
    assert len(output["unmatched"]) == 2

    def having(status):
        return {s["variant"] for s in output["students"] for a in s["answers"] if a["status"] == status}

    assert having("blank") == {9}
    assert having("unreadable") == {7, 13, 14}
    assert 8 in having("follow-through")
    assert {s["variant"] for s in output["students"] if s["score"] == 10} >= {1, 4, 12}


def test_every_planted_fault_shows(demo):
    output = demo[2]
    students = {student["variant"]: student for student in output["students"]}
    wrong = {n: [a for a in students[n]["answers"] if a["status"] == "wrong"] for n in (2, 3, 5, 6, 11)}
    assert len({answer["note"] for (answer,) in wrong.values() if answer["note"]}) == 5
    assert wrong[6][0]["score"] == wrong[6][0]["max"] / 2
    topics = [item["topic"] for item in output["review"]]
    assert topics == ["identity"] * 2 + ["file"] * 2 + ["answer"] * 4 + ["copy", "notice"]
    assert output["review"][-2]["name"] == students[17]["name"]
    assert students[4]["name"] in output["review"][-2]["note"]


def test_the_inbox_grades_again_to_the_same_marks(demo):
    folder, _, output = demo
    assert graded(folder, folder / "inbox") == output


def test_a_real_assignment_is_never_replaced(tmp_path):
    key = small_class(tmp_path) / "teacher" / "key.json"
    before = key.read_bytes()
    for _ in range(2):
        result = run("demo", "-o", tmp_path)
        assert (result.exit_code, "left alone" in result.stderr, key.read_bytes()) == (1, True, before)
        (tmp_path / "assignment.toml").write_text("# Written by `taskgen demo`.\n", encoding="utf-8")
