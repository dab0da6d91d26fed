"""Differentiate a system three times, and write the result as Python source."""

from typing import Any

import sympy

from uncertainty_shocks.dsge.system import System

ORDER = 3


def differentiated(system: System) -> dict[str, Any]:
    """JSON content that evaluates the residuals and their derivatives without sympy.

    `inputs` are the (name, date) of the arguments of the function `evaluate` in `source`. It returns one
    number for each of `entries`: an equation, then the inputs by which it is differentiated, in rising order.
    """
    inputs: dict[tuple[str, int], str] = {}
    texts = system.residuals(lambda name, date: inputs.setdefault((name, date), f"a{len(inputs)}"))
    symbols = [sympy.Symbol(name) for name in inputs.values()]
    moving = [i for i, (name, _) in enumerate(inputs) if name in system.variables + system.shocks]
    logged = {i for i, (name, _) in enumerate(inputs) if name in {*system.variables} - {*system.in_levels}}

    latest = {(row,): sympy.parse_expr(text.replace("^", "**")) for row, text in enumerate(texts)}
    found = dict(latest)
    for _ in range(ORDER):
        earlier, latest = latest, {}
        for entry, expression in earlier.items():
            present = expression.free_symbols
            for i in moving:
                if symbols[i] in present and i >= max(entry[1:], default=0):
                    latest[*entry, i] = expression.diff(symbols[i]) * (symbols[i] if i in logged else 1)
        found |= latest

    steps, results = sympy.cse(list(found.values()), order="none")
    lines = [f"{name} = {sympy.sstr(value, order='none')}" for name, value in steps]
    lines.append(f"return {sympy.sstr(results, order='none')}")
    source = "\n    ".join([f"def evaluate({', '.join(inputs.values())}):", *lines])
    return {"inputs": list(inputs), "entries": list(found), "source": source}
