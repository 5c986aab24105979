"""Prints the seconds that Lark's Earley parser takes. Takes its lexer, the rules and the word."""
import importlib
import sys
import time

lexer, rules, word = sys.argv[1:]
sys.setrecursionlimit(100_000)
parser = importlib.import_module("lark").Lark(rules, start="s", parser="earley", lexer=lexer)
began = time.perf_counter()
tree = parser.parse(word)
seconds = time.perf_counter() - began
assert tree.data == "s"
print(seconds)
