"""The syntax tree, on which other readers build."""

import subprocess
import sys

from conslaw.grammar.syntax import Source, parse


def tree(text, **options):
    return repr(parse(Source(text), **options))


def test_a_power_binds_tighter_than_a_sign_and_groups_to_the_right():
    assert tree("-a^b^-c") == "[negation(power(a, power(b, negation(c))))]"


def test_a_bracket_is_an_argument_list_after_a_function_and_a_factor_otherwise():
    assert tree("f(u)^2") == "[product(f, power(group(u), 2))]"
    assert tree("f(u)^2", functions=["f"]) == "[power(call(f, u), 2)]"


def test_a_site_may_be_any_sum_and_a_matrix_is_a_group_of_groups():
    assert tree("u[n+k]") == "[call(u, sum(n, k))]"
    assert tree("[[z, Q],\n [R, 1/z]]") == "[group(group(z, Q), group(R, product(1, z)))]"


def test_a_node_knows_its_text():
    source = Source("u_t = α (u + v)")
    (relation,) = parse(source)
    assert [source.quote(side) for side in relation.children] == ["u_t", "alpha (u + v)"]


def test_a_plain_equation_loads_none_of_the_rarely_used_parts():
    script = (
        "import sys, conslaw.grammar as g; assert 'lark' not in sys.modules;"
        "g.read_system('u_t = u*u_x'); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert not [n for n in done.stdout.split() if n.endswith(("spelling", "leibniz", "datafiles"))]
