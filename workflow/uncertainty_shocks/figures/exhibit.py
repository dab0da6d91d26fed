"""A figure or table with its caption and notes, and the files that it is saved as."""

import textwrap
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from uncertainty_shocks.core.files import atomic, write_json, write_text
from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.notes import as_stored, ranked
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.table_text import as_csv, as_latex, displayed

QUICK_NOTE = "Made with effort: quick. A smoke run, not for use."
NOTE_POINTS, NOTE_CHARACTERS_PER_INCH = 7, 25
REPORTED = ("name", "title", "caption", "diagnostics", "findings")


@dataclass
class Exhibit:
    data: pd.DataFrame  # the table itself, or the numbers that the figure draws
    figure: Figure | None = None
    notes: list[str] = field(default_factory=list)
    name: str = ""
    title: str = ""
    caption: str = ""
    diagnostics: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)  # sentences with which the report opens


def finished(exhibit: Exhibit, study: Study, name: str, title: str, caption: str) -> Exhibit:
    """Name an exhibit, and add the diagnostics and notes of the tables that it read."""
    diagnostics = study.diagnostics() + exhibit.diagnostics
    notes = ranked(study.take_notes() + exhibit.notes)
    return replace(exhibit, notes=notes, name=name, title=title, caption=caption, diagnostics=diagnostics)


def printed_name(name: str) -> str:
    """figure_a1 as Figure A1."""
    kind, _, number = name.partition("_")
    return f"{kind.title()} {number.upper()}" if any(map(str.isdigit, number)) else kind.title()


def paper_exhibits(study: Study, layouts: ModuleType, declared: Mapping[str, Any]) -> Iterator[Exhibit]:
    """Call the function of each exhibit's name, or the one that it names as its `layout`, with `with`."""
    for name, entry in declared.items():
        exhibit = getattr(layouts, entry.get("layout", name))(study, **entry.get("with", {}))
        yield finished(exhibit, study, name, f"{printed_name(name)}. {entry['title']}", entry["caption"])


def save_exhibits(job: Job, exhibits: Iterable[Exhibit], left_out: Mapping[str, Any] | None = None) -> None:
    """Write each exhibit's files, and exhibits.json, from which the report takes its text."""
    listed = []
    for exhibit in exhibits:
        notes = [QUICK_NOTE] * (job.params["effort"] == "quick") + exhibit.notes
        entry: dict[str, Any] = {key: getattr(exhibit, key) for key in REPORTED} | as_stored(exhibit.notes)
        write_text(job.outputs[f"{exhibit.name}.csv"], as_csv(exhibit.data))
        if exhibit.figure:
            _save_figure(exhibit.figure, notes, job, exhibit.name)
        else:
            write_text(job.outputs[f"{exhibit.name}.tex"], as_latex(exhibit.data, notes))
            entry |= {"columns": list(map(str, exhibit.data.columns)), "rows": displayed(exhibit.data)}
        listed.append(entry)
        job.progress(len(listed) / max(1, sum(file.endswith(".csv") for file in job.outputs)))
    for name, entry in (left_out or {}).items():
        job.notes.append(f"{printed_name(name)} ({entry['title']}) is left out: {entry['reason']}.")
    write_json(job.outputs["exhibits.json"], {"exhibits": listed, "left_out": job.notes})


def _save_figure(figure: Figure, notes: list[str], job: Job, name: str) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _fix_layout(figure)
        for legend in figure.legends:
            legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)
        below = _write_notes(figure, notes) if notes else 0
        box = figure.bbox_inches.from_extents(0, -below, *figure.get_size_inches())
        for suffix, metadata in ("png", None), ("pdf", {"CreationDate": None}):
            with atomic(job.outputs[f"{name}.{suffix}"]) as scratch:
                figure.savefig(scratch, format=suffix, metadata=metadata, bbox_inches=box)


def _fix_layout(figure: Figure) -> None:
    """Lay the figure out once. Matplotlib would measure every label again for each file."""
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if not axis.get_label_text():
            axis.set_label_coords(0.5, 0.5)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)


def _write_notes(figure: Figure, notes: list[str]) -> float:
    """Put the notes under the image, so that they travel with it into a paper. Returns their inches."""
    text = figure.text(0.01, 0, "", fontsize=NOTE_POINTS, color="#444444", va="top")
    for characters in range(int(figure.get_figwidth() * NOTE_CHARACTERS_PER_INCH), 0, -8):
        text.set_text(textwrap.fill(" ".join(notes), characters))
        if (extent := text.get_window_extent()).width < 0.97 * figure.bbox.width:
            break
    return 1.05 * extent.height / figure.dpi + 0.05
