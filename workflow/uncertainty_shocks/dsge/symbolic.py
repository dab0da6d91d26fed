"""Differentiate a system three times, and write the result as Python source.

sympy's `diff` on a whole equation simplifies at every step, which makes it several times slower.
Here it gives the derivative of each power and function, and the chain rule joins them unsimplified.
"""

from functools import cache
from typing import Any

import sympy
from sympy import Add, Expr, Mul, S

from uncertainty_shocks.dsge.system import System

ORDER = 3
OPERATORS = {Add: " + ", Mul: " * ", sympy.Pow: " ** "}


def differentiated(system: System) -> dict[str, Any]:
    """JSON content that evaluates the residuals and their derivatives without sympy.

    `inputs` are the (name, date) of the arguments of the function `evaluate` in `source`. It returns one
    number for each of `entries`: an equation, then the inputs by which it is differentiated, in rising order.
    """
    inputs: dict[tuple[str, int], str] = {}
    texts = system.residuals(lambda name, date: inputs.setdefault((name, date), f"a{len(inputs)}"))
    symbols = [sympy.Symbol(name) for name in inputs.values()]
    logged = {*system.variables} - {*system.in_levels}
    # By its own log, a variable's derivative is itself.
    slopes = {
        i: symbols[i] if name in logged else S.One
        for i, (name, _) in enumerate(inputs)
        if name in system.variables + system.shocks
    }
    found: dict[tuple[int, ...], Expr] = {}

    def descend(entry: tuple[int, ...], expression: Expr, by: list[int]) -> None:
        found[entry] = expression
        for place, i in enumerate(by if len(entry) <= ORDER else []):
            if (derivative := _derivative(expression, symbols[i], slopes[i])) is not S.Zero:
                descend((*entry, i), derivative, by[place:])

    for row, text in enumerate(texts):
        residual = sympy.parse_expr(text.replace("^", "**"))
        descend((row,), residual, [i for i in slopes if residual.has(symbols[i])])
    source = _function_source(list(inputs.values()), list(found.values()))
    return {"inputs": list(inputs), "entries": list(found), "source": source}


@cache
def _derivative(expression: Expr, symbol: Expr, slope: Expr) -> Expr:
    if expression.is_Atom:
        return slope if expression == symbol else S.Zero
    inner = [_derivative(part, symbol, slope) for part in expression.args]
    terms = [_product(_partial(expression, i), d) for i, d in enumerate(inner) if d is not S.Zero]
    return Add(*terms, evaluate=False)


@cache
def _partial(expression: Expr, place: int) -> Expr:
    """The derivative of an operation by one of its arguments."""
    before, after = expression.args[:place], expression.args[place + 1 :]
    if expression.is_Add:
        return S.One
    if expression.is_Mul:
        return _product(*before, *after)
    stand_in = sympy.Symbol("stand_in")
    return (
        expression.func(*before, stand_in, *after).diff(stand_in).xreplace({stand_in: expression.args[place]})
    )


def _product(*factors: Expr) -> Expr:
    return Mul(*(factor for factor in factors if factor is not S.One), evaluate=False)


def _function_source(arguments: list[str], results: list[Expr]) -> str:
    """One line for each distinct operation."""
    lines = [f"def evaluate({', '.join(arguments)}):"]

    @cache
    def name(expression: Expr) -> str:
        if expression.is_Atom:
            return expression.name if expression.is_Symbol else f"({float(expression)!r})"
        parts, operator = list(map(name, expression.args)), OPERATORS.get(expression.func)
        value = operator.join(parts) if operator else f"{expression.func.__name__}({parts[0]})"
        lines.append(f"x{len(lines)} = {value}")
        return f"x{len(lines) - 1}"

    returned = ", ".join(map(name, results))
    return "\n    ".join([*lines, f"return [{returned}]"])
