"""What the library returns. Each kind of answer has `format(syntax, width)`.

items        Law, Case and Coverage
symmetry     Symmetry, and the verdict on one
answer       Answer, the result of a search
verdict      Verdict, the result of a check
weights      Weights
formats      an Answer as text or JSON
derivation   a leading-order derivation in words
drawing      its dependency graph as DOT or SVG
layout       the pieces that printed answers share
"""
