"""`taskgen check` passes a sound problem, and catches a planted fault of each kind."""

import pytest
from click.testing import CliRunner

from taskgen.cli import cli
from tests.problems.helpers import JET, jet, saved

DIFFERENCE = ('let = "Q = V*pi*d^2/4"', 'let = "U = 0.9993*V"\n[[steps]]\nlet = "Q = (V - U)*pi*d^2/4"')
NO_BOOK = (", book = 77.79", "")
FAULTS = {
    "file": jet(("d^2/4", "d/4")),
    "textbook": jet(("77.79", "78.5")),
    "balance": jet(("H = V^2/(2*g)", "H = V^2/g")),
    "steps": jet(("V*pi*d^2/4", "V*pi*d^2/4*sqrt(d/unit(0.05, 'm') - 1)")),
    "draws": jet(top='require = ["H > 19.9"]'),
    "by hand": jet(DIFFERENCE, NO_BOOK),
    "answers": jet(("V*pi*d^2/4", "(V - unit(12, 'm/s'))*pi*d^2/4"), NO_BOOK),
    "mistakes": jet(("sqrt(g*H)", "sqrt(2.01*g*H)")),
    "classmates": jet(
        ("[1, 20], step = 0.1", "[5, 5.5], step = 0.001"), ("[20, 200], step = 5", "[99, 101], step = 0.1")
    ),
    "rows": JET + "\n[rows]\ntable = '''\nH,d\n2,50\n-1,50\n'''",
}


def check(*arguments):
    return CliRunner().invoke(cli, ["check", *map(str, arguments)])


def test_a_sound_problem_passes(tmp_path):
    result = check(saved(tmp_path, JET))
    assert result.exit_code == 0
    for subject in (
        "dimensions",
        "textbook",
        "balance",
        "draws",
        "by hand",
        "answers",
        "mistakes",
        "classmates",
    ):
        assert f"ok      {subject}" in result.output


@pytest.mark.parametrize("subject", FAULTS)
def test_a_planted_fault_is_caught(tmp_path, subject):
    result = check(saved(tmp_path, FAULTS[subject]))
    assert result.exit_code == 1
    assert f"fault   {subject}" in result.output


def test_the_condition_that_rejects_most_is_named(tmp_path):
    result = check(saved(tmp_path, jet(top='require = ["d > 0.025", "H > 15"]')))
    assert "require H > 15" in result.output


@pytest.mark.parametrize("options", [[], ["--like", "siphon"]])
def test_a_new_problem_works_at_once_and_is_never_overwritten(tmp_path, options):
    arguments = ["new", str(tmp_path / "моя-задача"), *options]
    assert CliRunner().invoke(cli, arguments).exit_code == 0
    assert check(tmp_path / "моя-задача.toml").exit_code == 0
    again = CliRunner().invoke(cli, arguments)
    assert again.exit_code == 1 and "exists already" in again.output
