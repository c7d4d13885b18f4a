"""The engine and the combinators, on toy rules that know no calculus."""

import pickle
from fractions import Fraction

import pytest

from conslaw import InputError, LimitError
from conslaw.experiments import term
from conslaw.rewriter.rules import (
    FunctionRule,
    LoopError,
    Rule,
    Run,
    Step,
    by_parts,
    first_match,
    highest_first,
    repeat,
    sequence,
    when,
)
from conslaw.rewriter.rules.checking import Checker, StepError


def table(name, **entries):
    """A rule that looks monomials up: u=("v", "w") rewrites u to v, with the flux w."""
    steps = {
        term(key): Step(*map(term, value if isinstance(value, tuple) else (value,)))
        for key, value in entries.items()
    }
    return FunctionRule(lambda monomial, run: steps.get(monomial), name)


CHAIN = table("chain", u_3x=("u_2x/2", "v"), u_2x=("u_x/3", "w"), u_x="u")


def run(start, rewriter, **options):
    return Run(term(start), **options).apply(rewriter)


def test_a_rule_alone_makes_one_pass():
    done = run("u_3x + u_2x + v", CHAIN)
    assert (done.term, done.flux, done.steps) == (term("u_2x/2 + u_x/3 + v"), term("v + w"), 2)


@pytest.mark.parametrize("combinator", [highest_first, repeat])
@pytest.mark.parametrize("factor", ["5", "2/7", "a", "I"])
def test_the_flux_is_accumulated_with_exact_coefficients(combinator, factor):
    done = run(f"{factor}*u_3x", combinator(CHAIN))
    assert (done.term, done.flux) == (term(f"{factor}*u/6"), term(f"{factor}*(v + w/2)"))


def test_highest_first_lets_monomials_cancel_before_they_are_rewritten():
    assert run("u_3x - u_2x/2", highest_first(CHAIN)).steps == 1
    assert run("u_3x - u_2x/2", repeat(CHAIN)).steps > 1


def test_first_match_prefers_the_earlier_rule_and_names_it_in_events():
    events = []
    rule = first_match(table("early", u="v"), table("late", u="w", u_x="w"))
    assert run("3*u + u_x", rule, observers=[events.append]).term == term("3*v + w")
    assert [(e.rule, e.matched) for e in events] == [("late", term("u_x")), ("early", term("3*u"))]


def test_sequence_runs_every_rewriter_in_order():
    first, second = table("first", u="v"), table("second", v="w")
    assert run("u", sequence(first, second)).term == term("w")
    assert run("u", sequence(second, first)).term == term("v")


def test_when_leaves_the_other_monomials():
    rule = when(lambda monomial: monomial != term("u_2x"), CHAIN)
    assert run("u_3x + u_x", highest_first(rule)).term == term("u_2x/2 + u")


def test_a_rewriter_says_whether_it_changed_the_term():
    for rewriter in (CHAIN, highest_first(CHAIN), repeat(CHAIN), sequence(CHAIN, CHAIN)):
        assert rewriter(Run(term("u_x")))
        assert not rewriter(Run(term("v")))


def test_the_peak_is_the_largest_size_on_the_way():
    done = run("u_2x", highest_first(table("fan", u_2x="u_x + v + w", u_x="-v - w")))
    assert (done.term, done.peak) == (0, 3)


@pytest.mark.parametrize("combinator", [highest_first, repeat])
def test_a_cycle_is_shown_with_its_rules(combinator):
    rule = first_match(table("there", u_x="u", u="2*v"), table("back", v="u"))
    with pytest.raises(LoopError) as caught:
        run("u_x", combinator(rule))
    error = pickle.loads(pickle.dumps(caught.value))
    assert [entry.monomials() for entry in error.cycle] == [[term(m)] for m in "uvu"]
    assert error.rules == ["there", "back"]


def test_a_cycle_within_one_round_shows_the_terms_between():
    with pytest.raises(LoopError) as caught:
        run("u", repeat(sequence(table("there", u="v"), table("back", v="u"))))
    assert caught.value.cycle == [term("u"), term("v"), term("u")]


def test_the_same_monomials_with_other_coefficients_are_no_cycle():
    nilpotent = table("nilpotent", u="u + v", v="-u - v")
    assert run("2*u + v", repeat(nilpotent)).term == 0


@pytest.mark.parametrize("combinator", [highest_first, repeat])
@pytest.mark.parametrize("limit", ["max_steps", "patience"])
def test_endless_growth_is_stopped(combinator, limit):
    grow = FunctionRule(lambda monomial, run: Step(monomial * term("u")), "grow")
    with pytest.raises(LimitError, match="not ended after 20 steps"):
        run("u", combinator(grow), **{limit: 20})


def test_patience_spares_a_rule_that_ends():
    assert run("u^3*u_9x", highest_first(by_parts), patience=1).steps > 10


def test_by_parts_stays_true_on_what_another_rule_hands_it():
    start = term("u + v*w_4x*u_3x") - term("v*w_4x*u_3x")  # its layout has unused slots
    rule = first_match(table("jump", u="v*w_4x"), by_parts)
    done = Run(start).apply(highest_first(rule))
    direct = run("v*w_4x", highest_first(by_parts))
    assert (done.term, done.flux) == (direct.term, direct.flux) and direct.steps


class Halve(Rule):
    """Every monomial m is m/2 + D(m), as a kernel on packed monomials."""

    def specialise(self, layout, run):
        return lambda monomial: ([(monomial, 1)], [(monomial, 2)], 2)


class HalveAll(Rule):
    def rewrite_all(self, whole, run):
        return Step(whole / 2, whole)


@pytest.mark.parametrize(("rule", "steps"), [(Halve(), 2), (HalveAll(), 1)])
def test_either_fast_method_makes_a_whole_rule(rule, steps):
    done = run("3*u + v", rule)
    assert (done.term, done.flux, done.steps) == (term("(3*u + v)/2"), term("3*u + v"), steps)
    assert rule.rewrite(term("w"), done) == (term("w") * Fraction(1, 2), term("w"))
    assert run("3*u + v", first_match(rule)).term == done.term
    assert rule.name == type(rule).__name__


@pytest.mark.parametrize("value", ["u", 0.5, (1, 2, 3)])
def test_a_rule_that_returns_no_step_is_named(value):
    with pytest.raises(InputError, match="the rule odd returned"):
        run("u", FunctionRule(lambda monomial, run: value, "odd"))


def test_a_strategy_is_refused_where_a_rule_is_needed():
    with pytest.raises(InputError, match=r"repeat\(chain\) is none"):
        highest_first(repeat(CHAIN))


def test_the_checker_names_the_first_false_step():
    rule = table("toy", u_3x=("0", "u_2x"), u_2x=("0", "2*u_x"), u_x=("0", "v"))
    with pytest.raises(StepError) as caught:
        run("u_3x + u_2x + u_x", rule, observers=[Checker("x", None)])
    assert (caught.value.number, caught.value.defect) == (2, term("-u_2x"))
