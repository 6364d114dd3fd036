"""Runs the manual's Python. An expression that is followed by a literal in a comment must have that value."""

import ast
import re
from pathlib import Path

import numpy as np

PAGES = [Path(__file__).parents[2] / name for name in ("README.md", "docs/python.md")]


def test_the_code_gives_the_values_beside_it():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    code = "".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    lines, names, checked = code.splitlines(), {}, 0
    for statement in ast.parse(code).body:
        source, _, comment = lines[statement.lineno - 1].partition("  # ")
        if isinstance(statement, ast.Expr) and comment:
            np.testing.assert_allclose(eval(source, names), ast.literal_eval(comment), rtol=2e-8, err_msg=source)
            checked += 1
        else:
            exec(ast.unparse(statement), names)
    assert checked > 20
