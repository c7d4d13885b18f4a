import pytest

import conslaw
from conslaw.rewriter.limits import checkpoint
from conslaw.strategies import Law, Outcome, Plan, Task

KDV = conslaw.parse("u_t + 6*u*u_x + u_3x = 0")


class Scripted:
    """A strategy whose tasks are given functions of the system."""

    name = "scripted"

    def __init__(self, *steps):
        self.steps = steps

    def plan(self, problem):
        return Plan([Task(f"step {k}", step) for k, step in enumerate(self.steps)], "a script")


def offering(*densities):
    return lambda system: Outcome([Law(KDV.term(density)) for density in densities])


def test_a_false_law_is_withheld():
    with pytest.raises(conslaw.ProofError):
        KDV.laws(strategy=Scripted(offering("u^3")))


def test_trivial_and_repeated_laws_are_dropped():
    answer = KDV.laws(strategy=Scripted(offering("u", "u*u_x"), offering("2*u + u_x", "u^2")))
    assert [str(law.density) for law in answer] == ["u", "u^2"]


def interrupt(system):
    raise KeyboardInterrupt


def spin(system):
    while True:
        checkpoint()


@pytest.mark.parametrize(
    ("step", "options", "reason"),
    [(interrupt, {}, "interrupted"), (spin, {"timeout": 1}, "--timeout")],
)
def test_a_stopped_search_keeps_its_laws_and_names_what_is_open(step, options, reason):
    with pytest.warns(conslaw.IncompleteWarning, match=reason):
        answer = KDV.laws(strategy=Scripted(offering("u"), step), **options)
    assert len(answer) == 1
    assert [(c.scope, c.status) for c in answer.coverage] == [
        ("step 0", "complete"),
        ("step 1", "open"),
    ]


def test_the_memory_limit_stops_a_search():
    with pytest.warns(conslaw.IncompleteWarning, match="--max-memory"):
        assert not KDV.laws(max_rank=8, max_memory=1).complete


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("u_t = -a*u^2*u_x - b*u_x*u_2x - c*u*u_3x - u_5x", {"max_rank": 12}),
        ("u_t = u_2x + 2*u^2*v; v_t = -v_2x - 2*v^2*u", {}),
        ("u_t = a*v[n-1] - v; v_t = v*(b*u - u[n+1])", {"max_rank": 4}),
    ],
)
def test_several_processes_give_the_same_output(text, bounds):
    equations = conslaw.parse(text)
    alone, shared = (equations.laws(**bounds, jobs=jobs).format("json") for jobs in (1, 2))
    assert shared == alone
