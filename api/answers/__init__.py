"""What the library returns. Each kind of answer has `format(syntax, width)`.

items     Law, Case and Coverage
answer    Answer, the result of a search
verdict   Verdict, the result of a check
weights   Weights
formats   an Answer as text or JSON
layout    the pieces that printed answers share
"""
