"""The help. Its examples are lines that can be typed as they stand."""

from __future__ import annotations

import re
from difflib import get_close_matches

from ... import InputError
from ..context import Context
from ..verbs import VERBS, parser_for

OVERVIEW = """\
Type equations, or a name from the catalogue, to set the system. Then ask about it:

  > u_t + 6*u*u_x + u_xxx = 0
  > laws --max-rank 8
  > verify u^3 - u_x^2/2
  > let H = %density3
  > integrate(Dt(H))

Verbs, with the options of the command line:
{verbs}

Further commands:
  system, let, names, forget                 help names
  Dx, Dt, euler, integrate, sum, ...         help calculator
  %, %3, %density2                           help results
  rule, rules                                help rules
  strategy, rewrite, trace, check            help strategies
  save, load, quit                           help scripts

help VERB lists a verb's options. Tab completes, Ctrl-R searches the history, Ctrl-C stops
the work and keeps the session, and Ctrl-D leaves."""

TOPICS = {
    "names": """\
EQUATIONS            sets the system; separate equations by ; or give each its line
system [SYSTEM]      shows the system, or sets it: a catalogue name, a file, a name or a result
let NAME = ...       names a formula, or a system
names                lists the names
fields: q, r         makes fields of names, beside u, v, w and those of the system
forget NAME          removes a name, a rule or a field; forget system removes the system

  > let H = u^3 - u_x^2/2
  > u_t = Dx(euler(H))
  > let mine = u' = u*(u[n+1] - u[n-1])
  > laws mine --max-rank 2""",
    "calculator": """\
Dx(f), Dx(f, k)      the total derivative, k times; also Dy and Dz
Dt(f), Dt(f, k)      the time derivative, on the solutions of the system if there is one
euler(f)             the variational derivative for each field; euler(f, u) for one
integrate(f)         the term whose Dx is f, or the obstruction; integrate(f, y) along y
homotopy(f)          the flux by the homotopy operator; homotopy(f, y) is one component
shift(f, k)          f with n + k for n; k is 1 if it is left out
delta(f)             the forward difference
sum(f)               the term whose delta is f, or the obstruction
canonical(f)         what integration or summation by parts leaves of f
rank(f)              the highest weight in f, by the weights of the system

End a line with --format latex, mathematica or maple to have its value in that syntax.

  > integrate(u*u_xxx)
  > integrate(u*u_xx)
  > euler(u*v_x^2)
  > sum(u[n+2]*v[n+1] - u[n]*v[n-1])
  > canonical(u[n-1]*u[n])""",
    "results": """\
%                    the last result
%3                   the third
%density2, %flux2    the parts of law 2 of the last search; %flux2y is a component
%3.density2          the same, of the third result
%obstruction, %flux  the other parts of a result go by the labels that it shows

A result that is a system, such as that of limit or lax, can stand for SYSTEM: laws %

  > laws kdv --max-rank 6
  > Dt(%density2) + Dx(%flux2)
  > euler(%density3)
  > Dx(%)""",
    "rules": """\
rule NAME(VARIABLES): PATTERN -> REPLACEMENT + D(FLUX) if CONDITION
rules                lists the rules and the strategies

A pattern is a product. A variable is a field, an order, a shift or an exponent, by its place:
f_kx, f_(k-1)x, f[n+k], f^p. The factor `rest` takes all the other factors of the monomial.
D is Dx, or delta on a lattice. Conditions compare formulas, and join by `and` and `or`; they
may use monomial, order(f), degree(f), lowest(f), highest(f) and the calculator.

  > rule power(f, p): f^p * f_x -> D(f^(p+1)/(p+1)) if p != -1
  > trace u^2*u_x + v_x with power
  > rule back(f, k): f[n+k]*rest -> monomial[n-1] + D(monomial[n-1]) if lowest(monomial) > 0
  > check u[n+2]*v[n+3] with repeat(back)""",
    "strategies": """\
rewrite FORMULA with STRATEGY    applies a strategy; the default is normal_form
trace FORMULA with STRATEGY      also shows each step (or add --trace)
check FORMULA with STRATEGY      also tests each step, and names the first false one (or --check)
compare FORMULA with A, B        tabulates several strategies
compare with A, B BOUNDS         does that for search strategies, on the system
strategy NAME = STRATEGY         names a strategy

--max-steps N limits the steps, and --along y chooses the direction. A strategy is one of
  RULE                   one pass over the monomials
  first_match(R, S)      the rule that applies the first of them that does not decline
  when(CONDITION, R)     the rule, only where a condition on `monomial` holds
  highest_first(R)       the rule on the highest monomial, until it applies to none
  sequence(A, B)         each in turn
  repeat(A)              until nothing changes

  > strategy tidy = highest_first(when(order(monomial) > 2, by_parts))
  > trace u^2*u_5x with tidy
  > compare u^2*u_5x with tidy, repeat(by_parts), normal_form""",
    "scripts": """\
save FILE            writes the work as a script; --force replaces a file with other work
save                 shows that script
load FILE            runs a script or a file of rules; a file *.eq, *.m or *.tex sets the system
quit                 leaves

A script holds the lines that you would type, and # starts a comment. A line goes on if a bracket
is open, or if it ends with an operator or a backslash. From a shell: conslaw run FILE

  > let H = u^2
  > save""",
}

COMMANDS = {
    **dict.fromkeys(("system", "let", "names", "forget"), "names"),
    **dict.fromkeys(("rule", "rules"), "rules"),
    **dict.fromkeys(("strategy", "rewrite", "trace", "check"), "strategies"),
    **dict.fromkeys(("save", "load", "quit", "exit"), "scripts"),
    "help": "",
}


def help_text(topic: str, context: Context) -> str:
    """The help on a verb, a topic, a command, or any word that a topic explains."""
    if topic in ("", "help"):
        return OVERVIEW.format(verbs="\n".join(f"  {verb:13}{job}" for verb, job in VERBS.items()))
    if topic in VERBS:
        parser = parser_for(topic, context)
        parser.prog, parser.usage = topic, None
        text = parser.format_help().rstrip().replace("  conslaw ", "  > ")
        if topic == "compare":
            text += "\n  > compare u^2*u_5x with repeat(by_parts), normal_form"
        return text
    explaining = (
        name
        for start in (r"^ *", r"(?<!\w)")
        for name, text in TOPICS.items()
        if re.search(rf"{start}{re.escape(topic)}(?!\w)", text, re.MULTILINE)
    )
    name = topic if topic in TOPICS else COMMANDS.get(topic) or next(explaining, None)
    if name is None:
        close = get_close_matches(topic, [*TOPICS, *VERBS, *COMMANDS], 1)
        mend = f"did you mean {close[0]}?" if close else f"try a verb, or {', '.join(TOPICS)}"
        raise InputError(f"there is no help on {topic}; {mend}")
    return TOPICS[name]
