"""What the strategy says about a span without a law, and how it explains and draws its work."""

import json
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import conslaw
from conslaw.answers.drawing import Chain, Node, as_dot, as_svg
from conslaw.repl.main import main
from conslaw.strategies.lattice.edges import LEFT, Edges
from conslaw.strategies.leading_order.blocks import components

VOLTERRA = "u_t = u*(u[n+1] - u[n-1])"
TODA = "u_t = v[n-1] - v; v_t = v*(u - u[n+1])"
CUBIC = "u_t = u^3*(u[n+1] - u[n-1])"


def last_coverage(text, span):
    return json.loads(conslaw.parse(text).laws(max_shift=span).format("json"))["coverage"][-1]


@pytest.mark.parametrize(
    ("text", "span", "status", "reason"),
    [
        ("u_t = u*(u[n+2] - u[n-1])", 3, "complete", "unequal-reach"),
        ("u_t = u*(u[n+1] - 2*u[n-1])", 2, "complete", "no-leading-term"),
        (CUBIC, 1, "complete", "obstruction"),
        ("u_t = 1/(u[n+1] - u[n-1])", 0, "complete", "one-site-equation"),
        ("u_t = u[n+1]*u[n-1] + u^2", 1, "class", "class"),
        ("u_t = (1 + u + u^3)*(u[n+1] - u[n-1])", 0, "partial", "unfinished"),
    ],
)
def test_a_span_without_a_law_has_its_reason(text, span, status, reason):
    entry = last_coverage(text, span)
    assert (entry["count"], entry["status"], entry["reasons"]) == (0, status, [reason])
    assert entry["detail"]


def test_the_obstruction_is_the_time_derivative_of_the_leading_term():
    # D_t (u u[n+1]) has these terms, which no function of one site can cancel.
    equations = conslaw.parse(CUBIC)
    (obstruction,) = last_coverage(CUBIC, 1)["obstructions"]
    ratio = equations.term(obstruction) / equations.term("u^3*u[n+1]^2 - u^2*u[n+1]^3")
    assert ratio.as_constant()


def test_the_two_edges_of_the_toda_lattice_form_one_component_at_each_level():
    edges, levels = Edges(conslaw.parse(TODA).system), [Fraction(1, 2), Fraction(1)]
    assert [block.level for block in components(edges, LEFT, levels, 0)] == levels[::-1]


def test_corrections_with_n_come_before_those_without():
    edges = Edges(conslaw.parse(VOLTERRA).system)
    factors = [block.factor for block in components(edges, LEFT, [Fraction(1)], 1)]
    assert factors.index((1, 0)) < factors.index((0, 0))


def test_the_explanation_has_the_steps_of_the_second_volterra_density():
    text = " ".join(conslaw.parse(VOLTERRA).laws(max_shift=1).explain().split())
    assert "leading term u[n]*u[n+1] to cancel" in text
    assert "correction u^2/2 result nothing is left" in text


def test_an_answer_explains_itself_after_pickling():
    answer = conslaw.parse(CUBIC).laws(max_shift=2)
    assert pickle.loads(pickle.dumps(answer)).explain() == answer.explain()


def test_processes_do_not_change_the_answer():
    equations = conslaw.parse(TODA)
    assert equations.laws(max_shift=2, jobs=2).format() == equations.laws(max_shift=2).format()


def test_both_drawings_have_the_same_boxes_and_arrows():
    answer = conslaw.parse(VOLTERRA).laws(max_shift=3)
    dot, svg = answer.graph("dot"), ElementTree.fromstring(answer.graph("svg"))
    assert dot.count("fillcolor") == sum("rx" in shape.attrib for shape in svg) == 2 + 3 + 5 + 7
    assert dot.count("->") == sum("marker-end" in shape.attrib for shape in svg) > 0


def test_text_stays_text_in_a_drawing():
    chains = [Chain('<a>&"', [Node("remark", '\\"<b>')])]
    texts = [shape.text for shape in ElementTree.fromstring(as_svg(chains))]
    assert {'<a>&"', '\\"<b>'} <= set(texts)
    assert 'label="\\\\\\"<b>"' in as_dot(chains)


def test_json_output_stays_json_beside_an_explanation_and_a_graph(tmp_path, capsys):
    path = tmp_path / "graph.svg"
    options = ["--max-shift", "1", "--explain", "--graph", str(path), "--format", "json"]
    assert main(["laws", VOLTERRA, *options]) == 0
    output = capsys.readouterr()
    assert len(json.loads(output.out)["laws"]) == 3
    assert "leading term" in output.err
    assert ElementTree.parse(path).getroot().tag.endswith("svg")


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["u_t = u*u_x", "--explain"], 2, "on a lattice"),
        (["u_t = u*u_x", "--strategy", "leading-order"], 2, "for lattices"),
        ([VOLTERRA, "--rank", "2", "--explain"], 2, "--max-shift"),
        ([VOLTERRA, "--rank", "2", "--strategy", "leading-order"], 2, "--max-shift"),
        ([VOLTERRA, "--graph", "graph.png"], 2, ".svg"),
        ([VOLTERRA, "--graph", "missing/graph.svg"], 2, "cannot write"),
        ([VOLTERRA, "--graph", "same.dot", "-o", "same.dot"], 2, "another"),
        ([VOLTERRA, "--max-shift", "1000000"], 3, "--no-limits"),
    ],
)
def test_what_cannot_be_done_is_refused_before_the_search(
    arguments, status, words, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    assert main(["laws", *arguments]) == status
    output = capsys.readouterr()
    assert words in " ".join(output.err.split())
    assert not output.out
    assert not list(tmp_path.iterdir())


def test_another_strategy_has_no_derivation():
    with pytest.raises(conslaw.UnsupportedError, match="leading-order"):
        conslaw.parse(VOLTERRA).laws(max_rank=1).explain()
