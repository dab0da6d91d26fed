"""A table as CSV, as LaTeX and as cells for a page. Text stays text in each."""

import re
from numbers import Integral, Real

import numpy as np
import pandas as pd

FORMULA = re.compile(r"\s*(?:[=@]|[+-](?!\.?\d[\d.eE+-]*\**(?: \([\d.eE+-]+\))?$).)")
GREEK = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu pi rho sigma phi psi omega"
LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {
        "<": "$<$",
        ">": "$>$",
        "|": "$|$",
        "[": "{[}",
        "]": "{]}",
        "∞": r"$\infty$",
        "−": "$-$",
        "×": r"$\times$",
    }
    | {
        "≥": r"$\geq$",
        "≤": r"$\leq$",
        "²": "$^2$",
        "χ": r"$\chi$",
        "Π": r"$\Pi$",
        "Δ": r"$\Delta$",
        "Σ": r"$\Sigma$",
    }
    | {
        letter: f"$\\{name}$"
        for letter, name in zip(
            "αβγδεζηθκλμνπρσφψω",
            GREEK.split(),
        )
    }
)


def cell_text(value: object) -> str:
    """Four significant digits, and nothing for a missing value."""
    if pd.isna(value):
        return ""
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return f"{int(value):,}"
    if isinstance(value, Real):
        return f"{float(value):,.0f}" if 1e4 <= abs(float(value)) < 1e12 else f"{float(value) + 0:.4g}"
    return str(value)


def displayed(table: pd.DataFrame) -> list[list[str]]:
    return [[cell_text(value) for value in row] for row in table.astype(object).itertuples(index=False)]


def as_csv(table: pd.DataFrame) -> str:
    def inert(cell: object) -> object:
        # A spreadsheet would run such a cell as a formula.
        return f"'{cell}" if isinstance(cell, str) and FORMULA.match(cell) else cell

    table = table.rename(columns=inert)
    for name in table.select_dtypes(exclude=["number", "datetime", "bool"]):
        table[name] = table[name].map({cell: inert(cell) for cell in table[name].dropna().unique()})
    return str(table.to_csv(index=False, lineterminator="\n", float_format="%.10g"))


def as_latex(table: pd.DataFrame, notes: list[str]) -> str:
    """A tabular that needs the package booktabs, with the notes under it."""

    def row(cells: list[str]) -> str:
        # Braces keep a leading * from being read as part of the line break before it.
        return " & ".join(cell.translate(LATEX) for cell in cells).replace("*", "{*}") + r" \\"

    alignment = "".join("r" if pd.api.types.is_numeric_dtype(kind) else "l" for kind in table.dtypes)
    lines = [
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        row(list(map(str, table.columns))),
        r"\midrule",
    ]
    lines += [*map(row, displayed(table)), r"\bottomrule", r"\end{tabular}"]
    lines += [rf"\par{{\footnotesize {' '.join(notes).translate(LATEX)}}}"] * bool(notes)
    return "\n".join(lines) + "\n"
