"""One description, solved for each of its unknowns. The numbers are those of problems A-31 and A-35."""

import pytest

from taskgen.errors import TaskgenError
from taskgen.problems import givens
from taskgen.problems.loader import load_text
from taskgen.problems.solving import solve

COCK = {
    "Q": ("L/s", 8), "P0": ("kPa", 78.5), "h": ("m", 1.57), "d": ("mm", 50), "l1": ("m", 4),
    "alpha": ("deg", 30.068), "Delta": ("mm", 0.3), "t": ("degC", 14),
}  # fmt: skip
COCK_LINE = """
start = { depth = "h", pressure = "P0" }
end = { kind = "jet" }
bore = "d"
viscosity = "water_viscosity(t)"
roughness = "Delta"
path = [
  { kind = "inlet" }, { kind = "run", length = "l1" }, { kind = "valve", type = "cock", setting = "alpha" },
  { kind = "run", length = 3 },
]"""
THREE = {"Q": ("L/s", 13.349), "P0": ("kPa", 100), "h": ("m", 1.2)}
THREE_LINE = """
start = { depth = "h", pressure = "P0" }
end = { kind = "jet" }
bore = 0.075
path = [
  { kind = "inlet" }, { kind = "run", length = 5, friction = 0.03 },
  { kind = "change", bore = 0.1 }, { kind = "run", length = 6, friction = 0.028 },
  { kind = "change", bore = 0.05 }, { kind = "run", length = 4, friction = 0.035 },
]"""


def pipeline(data, line, unknown, more=""):
    given = "\n".join(f'{n} = {{ unit = "{u}", book = {v} }}' for n, (u, v) in data.items() if n != unknown)
    return load_text(
        "pipe",
        f'title = "Pipe"\ntext = "Solve."\nask.{unknown}.unit = "{data[unknown][0]}"\n[given]\n{given}\n'
        f'[pipeline]{line}\n[[steps]]\npipeline.find = "{unknown}"\n{more}',
    )


@pytest.mark.parametrize("unknown", ["Q", "P0", "h", "d", "l1", "alpha"])
def test_any_one_unknown(unknown):
    solved = solve(pipeline(COCK, COCK_LINE, unknown))
    assert solved.answer(unknown) == pytest.approx(COCK[unknown][1], rel=1e-3)
    assert solved.lines[0].profile.residual == pytest.approx(0, abs=1e-8)


def test_common_mistakes_give_what_they_would_by_hand():
    solved = solve(pipeline(THREE, THREE_LINE, "Q"))
    assert solved.answer("Q") == pytest.approx(13.349, rel=1e-4)
    data = givens.in_si(solved.case, solved.data)
    ratios = {m.id: m.program.run(data)["Q"] / solved.values["Q"] for m in solved.case.mistakes}
    # On the last velocity: 2.5·(2/3)⁴ + (0.605 + 1.68)/16 + 0.4 + 2.8 + 1 = 4.8366; the head is 11.394 m.
    assert ratios["no-jet"] == pytest.approx((4.8366 / 3.8366) ** 0.5, rel=1e-4)
    assert ratios["contraction-half"] == pytest.approx((4.8366 / 4.9366) ** 0.5, rel=1e-4)
    assert ratios["borda-unsquared"] == pytest.approx((4.8366 / (4.8366 + 0.1728 / 16)) ** 0.5, rel=1e-4)
    assert ratios["no-depth"] == pytest.approx((10.194 / 11.394) ** 0.5, rel=1e-4)
    assert "no-exit" not in ratios


@pytest.mark.parametrize(
    ("unknown", "let", "expected"),
    [("Q", "Q = 2*Q", 0.016), ("Q", "Q = d^2*sqrt(g*h)", 0.009811), ("P0", "P0 = P0 + p_atm", 176600)],
)
def test_a_mistake_may_replace_the_unknown(unknown, let, expected):
    solved = solve(pipeline(COCK, COCK_LINE, unknown, f'[[mistakes]]\nlet = "{let}"\nsay = "No."'))
    wrong = solved.case.own_mistakes[0].program.run(givens.in_si(solved.case, solved.data))
    assert wrong[unknown] == pytest.approx(expected, rel=1e-3)


def test_a_jet_cannot_flow_backward():
    with pytest.raises(TaskgenError, match="no head to drive"):
        solve(pipeline(THREE, THREE_LINE, "Q"), {"P0": -50})


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"inlet"', '"inlett"', r'path\[1\]: "inlett" is not one of.*did you mean "inlet"'),
        ('length = "l1"', 'lenght = "l1"', r'path\[2\].lenght: .*did you mean "length"'),
        ('length = "l1"', 'length = "L1"', r'"L1" is not a given.*did you mean "l1"'),
        ('length = "l1"', 'length = "P0"', r"pipeline.path\[2\].length: .*Pa"),
        ('roughness = "Delta"', "", r"path\[2\]: give the pipeline its viscosity and roughness"),
        ('type = "cock", ', "", r"path\[3\]: there is no table for a globe"),
        ('depth = "h", ', "", r"pipeline.start: give a tank either its depth or its level"),
    ],
)
def test_a_slip_in_the_description_is_named(old, new, said):
    with pytest.raises(TaskgenError, match=said):
        pipeline(COCK, COCK_LINE.replace(old, new), "Q")
