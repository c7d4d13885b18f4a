"""The command line and the REPL, which share one set of verbs.

main       the entry point, and exit statuses
verbs      one module for each verb
session    the REPL, and scripts of its lines
context    what a verb works with: the system, formulas, and the output
terminal   progress, encodings, and files that are replaced only when complete
"""
