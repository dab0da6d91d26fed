import re

import pytest

from running import CHECKOUT
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.plan.build import add_report, make_plan
from uncertainty_shocks.plan.config import shipped_datasets, shipped_papers
from uncertainty_shocks.plan.sources import source_table

MODEL = {"method": "cholesky", "variables": ["fred_md.UNRATE", "fred_md.FEDFUNDS"]}


def model(**keys):
    return {"models": {"m": MODEL | keys}}


def changed_jobs(before, after):
    """The jobs whose keys differ between two configs, with chunks' keys cut off."""
    old, new = (make_plan(config).graph.jobs for config in (before, after))
    names = [name for name, job in new.items() if name not in old or old[name].key != job.key]
    return sorted({"/".join(name.split("/")[:2]) for name in names})


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"datset": "papers"}, "Unknown key 'datset'. Did you mean 'dataset'?"),
        ({"dataset": "paper"}, "Did you mean 'papers'?"),
        ({"effort": "fast"}, "effort cannot be 'fast'"),
        ({"seed": -1}, "seed"),
        ({"vintage": "2026-02"}, "vintage applies to `dataset: latest`"),
        ({"dataset": "latest", "urls": {"fredmd": "https://x"}}, "Did you mean 'fred_md'?"),
        (model(variables=["fred_md.RPI"] * 21), "takes at most 20 entries"),
        ({"results": "a{b}"}, "cannot hold braces"),
        (
            {"build": ["lnm_base"]},
            "build: no paper, model or index is named 'lnm_base'. Did you mean 'lmn_base'?",
        ),
        ({"build": ["lmn_epu"]}, "the dataset papers has it"),
        ({"files": {"mine": "absent.csv"}}, "files.mine: there is no file absent.csv"),
        ({"files": {"fred_md": __file__}}, "uses that name"),
        ({"models": {"lmn_base": {"lgas": 6}}}, "Unknown key 'models.lmn_base.lgas'. Did you mean 'lags'?"),
        ({"models": {"lmn_bsae": {"lags": 6}}}, "Did you mean 'lmn_base'?"),
        ({"models": {"lmn_bsae": None}}, "removes nothing"),
        ({"models": {"../m": MODEL}}, "A name has up to 60 letters"),
        ({"models": {"lmn": MODEL}}, "that name is taken"),
        ({"models": {"m": 3}}, "models.m must be a mapping"),
        ({"models": {"m": {"extends": "m"}}}, "circle"),
        (model(method=None), "models.m needs the key 'method'"),
        (model(method="choleski"), "Did you mean 'cholesky'?"),
        (model(horizon=600, replications=90_000), "the limit is 79,034"),
        (model(lags=0), "models.m.lags"),
        (model(lags=1.5), "models.m.lags must be a whole number"),
        (model(constraints={}), "Unknown key 'models.m.constraints'"),
        (model(sample=["1999-13", "2005-01"]), "'1999-13' is not a date"),
        (model(variables=["fred.UNRATE"]), "models.m.variables[1]: no file or source is named 'fred'"),
        (model(variables=["UNRATE"]), "Write a file's column as"),
        (model(variables=["gold_return"]), "the dataset papers has it"),
        (model(variables=["index.macro"]), "index.macro_h1"),
        (model(variables=["index.macro_h13"]), "needs horizon 13"),
        (model(variables=["fred_md.RPI", "fred_md.RPI"]), "the name 'RPI' is taken"),
        (model(variables=[{"series": "fred_md.RPI", "transform": "dlg"}]), "Did you mean 'dlog'?"),
        ({"indexes": {"i": {"horizons": [1]}}}, "indexes.i needs the key 'panel'"),
        ({"indexes": {"i": {"from": "macro", "draws": 5}}}, "cannot go with `from`"),
        ({"indexes": {"macro": {"draws": 3, "thin": 5}}}, "leave no draw"),
    ],
)
def test_a_faulty_config_is_refused_by_key(config, message):
    with pytest.raises(InputError, match=re.escape(message)):
        make_plan(config)


def test_what_yaml_and_the_command_line_mangle_is_restored():
    import datetime

    mangled = model(lags="6", level="9e-1", sample=[117607, datetime.date(1999, 1, 1)], replications="null")
    assert changed_jobs(model(lags=6, level=0.9, sample=["1960-07", "1999-01"]), mangled) == []


def test_a_change_reruns_its_model_and_what_follows_and_nothing_else():
    assert changed_jobs(model(), model(lags=2)) == ["chunk/m", "draw_model/m", "summary/m"]
    assert changed_jobs(model(), model(level=0.5)) == ["draw_model/m", "summary/m"]
    assert changed_jobs(model(), model(title="New")) == ["draw_model/m"]
    changed = changed_jobs({}, {"models": {"lmn_real": {"lags": 3}}})
    assert changed == ["draw_model/lmn_real", "draw_paper/lmn", "score/lmn", "summary/lmn_real"]
    assert changed_jobs({}, {"results": "elsewhere", "mirror": "there"}) == []


def test_effort_and_seed_leave_the_data_alone():
    for config in {"effort": "paper"}, {"seed": 1}:
        changed = changed_jobs({"dataset": "papers"}, {"dataset": "papers"} | config)
        assert {"chunk/lmn_base", "volatility/macro"} <= set(changed)
        assert not {"errors/macro", "data/lmn_base", "read/lmn"} & set(changed)


def test_null_removes_a_model_and_the_paper_goes_on_without_it():
    plan = make_plan({"models": {"lmn_real": None, "lmn_base": {"constraints": {"volcker": None}}}})
    assert (
        "removes the model lmn_real"
        in plan.graph.jobs["draw_paper/lmn"].params["left_out"]["figure_8"]["reason"]
    )
    assert "volcker" not in plan.graph.jobs["summary/lmn_rotations"].params["options"]["constraints"]
    assert plan.graph.jobs["score/lmn"].params["changed"] == ["lmn_base", "lmn_rotations", "lmn_variants"]


@pytest.mark.parametrize("effort", ["quick", "standard", "paper"])
@pytest.mark.parametrize("dataset", ["starter", "papers", "latest"])
def test_every_shipped_build_can_be_planned(dataset, effort):
    plan = make_plan({"dataset": dataset, "effort": effort})
    add_report(plan, plan.build)
    downloads = [job for job in plan.graph.ancestry(["report.html"]) if job.name.startswith("retrieve/")]
    assert bool(downloads) == (dataset != "starter")
    papers = [name for name in shipped_papers() if name != "bloom" or dataset == "papers"]
    assert plan.build == [*papers, "robustness", "validation"]
    assert "`compare.instrument`" in plan.unavailable["compare_instrument_macro"]
    assert dataset != "papers" or all(name.startswith("compare_instrument") for name in plan.unavailable)


def test_the_source_table_pins_and_credits_every_download():
    used = {
        file
        for d in shipped_datasets().values()
        for s in d["sources"].values()
        for file in s["files"].values()
    }
    assert used == set(source_table())
    for row in source_table().values():
        assert row["credit"]
        if row["url"].startswith("https") and not row["file"].startswith("latest/"):
            assert re.fullmatch("[0-9a-f]{64}", row["sha256"]) and re.search("/[0-9a-f]{40}/", row["url"])


def test_the_conda_environment_agrees_with_the_lock():
    import yaml

    lock = (CHECKOUT / "envs" / "requirements.txt").read_text()
    pins = re.findall(r"^(\S+==.*?) \\\n +--hash=sha256:", lock, flags=re.MULTILINE)
    conda = yaml.safe_load((CHECKOUT / "envs" / "environment.yaml").read_text())["dependencies"][-1]["pip"]
    assert conda == pins and len(pins) == len(re.findall(r"^\S", lock, flags=re.MULTILINE))
    assert "http" not in lock
