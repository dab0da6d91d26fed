"""Read the key `impact` as a linear form for each entry of each regime's matrix."""

import ast
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from uncertainty_shocks.core.errors import InputError, suggest

Form = dict[str, float]  # coefficients by parameter, with the constant under CONSTANT
Rows = list[list[Form]]
CONSTANT = ""
SCHEMES = {"lanne_lutkepohl": ("free", "scaled"), "recursive": ("lower", "lower")}  # first and later regimes
WORDS = ("free", "lower", "upper", "same", "scaled")


def read_pattern(impact: Any, n: int, n_regimes: int, key: str) -> list[Rows | None]:
    """Each regime's forms, or None for one that is `scaled`."""
    if isinstance(impact, str):
        if impact not in SCHEMES:
            raise InputError(f"{key} cannot be '{impact}'. {suggest(impact, SCHEMES)}")
        impact = [SCHEMES[impact][0], *[SCHEMES[impact][1]] * (n_regimes - 1)]
    if len(impact) != n_regimes:
        raise InputError(f"{key} has {len(impact)} matrices, and `breaks` makes {n_regimes} regimes.")
    matrices: list[Rows | None] = []
    uses: Counter[str] = Counter()
    for regime, entry in enumerate(impact, start=1):
        where, before = f"{key}[{regime}]", matrices[-1] if matrices else None
        if entry == "scaled" and regime == 1:
            raise InputError(f"{where} cannot be `scaled`: no regime comes before it.")
        matrices.append(None if entry == "scaled" else _forms(_cells(entry, n, where), before, uses, where))
    # A name ties entries together, so one that stands alone is most likely a misspelt word.
    if lone := [name for name, count in uses.items() if count == 1]:
        raise InputError(
            f"{key} uses the name '{lone[0]}' only once. Write a number, `free`, `same`, or a name that "
            "another entry shares."
        )
    return matrices


def _cells(entry: Any, n: int, where: str) -> Sequence[Sequence[Any]]:
    if not isinstance(entry, str):
        if len(entry) != n or any(len(row) != n for row in entry):
            raise InputError(f"{where} must have {n} rows of {n} entries: variables down, shocks across.")
        return list(entry)
    if entry not in WORDS:
        raise InputError(f"{where} cannot be '{entry}'. {suggest(entry, WORDS)}")
    if entry in ("free", "same"):
        return [[entry] * n] * n
    return [["free" if i == j or (i > j) == (entry == "lower") else 0 for j in range(n)] for i in range(n)]


def _forms(cells: Sequence[Sequence[Any]], before: Rows | None, uses: Counter[str], where: str) -> Rows:
    def form(cell: Any, i: int, j: int) -> Form:
        place = f"{where}[{i + 1}][{j + 1}]"
        if cell == "free":
            return {place: 1.0}
        if cell == "same":
            if before is None:
                raise InputError(f"{place} is `same`, which needs a regime before it that is not `scaled`.")
            return before[i][j]
        try:
            linear = _linear(ast.parse(str(cell).strip(), mode="eval").body)
        except (SyntaxError, ValueError, ArithmeticError):
            raise InputError(
                f"{place} cannot be '{cell}'. Write a number, `free`, `same`, or a linear expression in "
                "names of your own, such as 1 - 2*a."
            ) from None
        uses.update(name for name in linear if name != CONSTANT)
        return {name: weight for name, weight in linear.items() if weight}

    return [[form(cell, i, j) for j, cell in enumerate(row)] for i, row in enumerate(cells)]


def _times(form: Form, factor: float) -> Form:
    return {name: weight * factor for name, weight in form.items()}


def _linear(node: ast.expr) -> Form:
    match node:
        case ast.Constant(value=int() | float() as value) if math.isfinite(value):
            return {CONSTANT: float(value)}
        case ast.Name(id=name) if name not in WORDS:
            return {name: 1.0}
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return _times(_linear(operand), -1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left=left, op=operation, right=right):
            a, b = _linear(left), _linear(right)
            if isinstance(operation, (ast.Add, ast.Sub)):
                b = _times(b, -1 if isinstance(operation, ast.Sub) else 1)
                return {name: a.get(name, 0) + b.get(name, 0) for name in a | b}
            if isinstance(operation, ast.Mult) and list(a) == [CONSTANT]:
                return _times(b, a[CONSTANT])
            if isinstance(operation, (ast.Mult, ast.Div)) and list(b) == [CONSTANT]:
                return _times(a, b[CONSTANT] if isinstance(operation, ast.Mult) else 1 / b[CONSTANT])
    raise ValueError
