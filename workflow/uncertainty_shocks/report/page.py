"""report.html: one page that needs no other file and no network."""

import base64
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from uncertainty_shocks.core.files import read_json
from uncertainty_shocks.core.home import HOME
from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.tables import read_table
from uncertainty_shocks.figures.table_text import as_csv, cell_text
from uncertainty_shocks.report.scorecard import VERDICTS

REFERENCES = HOME / "config" / "references.csv"


def _embedded(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _section(job: Job, name: str, section: dict[str, Any]) -> dict[str, Any]:
    exhibits, left_out = [], []
    for drawing in section["drawings"]:
        files = job.inputs_under(drawing)
        listed = read_json(files["exhibits.json"])
        left_out += listed["left_out"]
        for exhibit in listed["exhibits"]:
            data, image = files[f"{exhibit['name']}.csv"], files.get(f"{exhibit['name']}.png")
            if image or exhibit["rows"]:
                exhibit["image"] = _embedded(image.read_bytes(), "image/png") if image else None
                exhibit["csv"] = _embedded(data.read_bytes(), "text/csv")
                exhibit["file"] = data.relative_to(job.root).with_suffix("").as_posix()
                exhibits.append(exhibit)
    return section | {"name": name, "exhibits": exhibits, "left_out": left_out}


def report_page(job: Job, manifest: dict[str, Any]) -> str:
    scorecard = read_table(job.inputs["scorecard"])
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["cell"] = cell_text
    sections = [_section(job, name, section) for name, section in job.params["sections"].items()]
    return environment.get_template("report.html").render(
        manifest=manifest,
        sections=sections,
        answers=[exhibit for section in sections for exhibit in section["exhibits"] if exhibit["findings"]],
        scores=scorecard.sort_values("ours", key=pd.isna, kind="stable").to_dict("records"),
        scores_csv=_embedded(as_csv(scorecard).encode(), "text/csv"),
        verdicts=(verdicts := [verdict for verdict in VERDICTS if verdict in set(scorecard["verdict"])]),
        counts={
            (paper, f"{kind}s"): [int((rows["verdict"] == verdict).sum()) for verdict in verdicts]
            for paper, own in scorecard.groupby("paper", sort=False)
            for kind, rows in own.groupby("kind", sort=False)
        },
        references=pd.read_csv(REFERENCES, keep_default_na=False).to_dict("records"),
    )
