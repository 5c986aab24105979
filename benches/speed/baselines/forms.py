"""Prints the seconds that pyformlang takes for a form. Takes the form's name, and the rules."""
import importlib
import sys
import time

form, rules = sys.argv[1:]
method = {
    "trim": "remove_useless_symbols",
    "no-epsilon": "remove_epsilon",
    "no-unit": "eliminate_unit_productions",
    "chomsky": "to_normal_form",
}[form]
grammar = importlib.import_module("pyformlang.cfg").CFG.from_text(rules)
began = time.perf_counter()
result = getattr(grammar, method)()
seconds = time.perf_counter() - began
assert result.productions
print(seconds)
