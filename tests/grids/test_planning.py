"""Which cells a grid has, and what it refuses before anything runs."""

import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.plan.build import make_plan

BASE = {
    "method": "cholesky",
    "variables": [
        {"series": "fred_md.BAA", "name": "U"},
        {"series": "fred_md.INDPRO", "transform": "dlog", "scale": 100, "name": "IP"},
    ],
    "sample": ["1970-01", "1999-12"],
    "horizon": 24,
}


def plan(vary, base=None, **keys):
    return make_plan(
        {"models": {"m": BASE | (base or {})}, "grids": {"g": {"model": "m", "vary": vary, **keys}}}
    )


def cells(*args, **keys):
    """Each cell, with the work that its batch has for it."""
    jobs = plan(*args, **keys).graph.jobs
    work = {
        k: w
        for name, job in jobs.items()
        if name.startswith("cells/g/")
        for k, w in job.params["cells"].items()
    }
    return [cell | work.get(cell["identity"], {}) for cell in jobs["grid/g"].params["cells"]]


def labels(*args, **keys):
    return [tuple(cell["labels"].values()) for cell in cells(*args, **keys)]


def test_all_combinations_or_one_change_at_a_time():
    vary = {"lags": [2, 4], "trend": ["linear", "quadratic"]}
    assert labels(vary) == [(2, "linear"), (2, "quadratic"), (4, "linear"), (4, "quadratic")]
    assert labels(vary, one_at_a_time=True) == [
        (4, "constant"),
        (2, "constant"),
        (4, "linear"),
        (4, "quadratic"),
    ]
    crossed = labels(vary, one_at_a_time=["trend"], skip=[{"lags": 2, "trend": ["linear", "quadratic"]}])
    assert crossed == [(2, "constant"), (4, "constant"), (4, "linear"), (4, "quadratic")]


def test_windows_end_with_the_newest_data():
    assert labels({"sample": {"rolling": 240, "step": 50}}) == [
        ("1971-09 to 1991-08",),
        ("1975-11 to 1995-10",),
        ("1980-01 to 1999-12",),
    ]
    quarters = {"expanding": 40, "over": ["1970Q1", "1981Q4"]}
    assert labels({"sample": quarters}) == [(f"1970Q1 to {year}Q4",) for year in (1979, 1980, 1981)]


def test_a_name_keeps_the_variables_steps_and_a_mapping_replaces_them():
    named, mapped = cells({"variables.IP": {"a": "fred_md.PAYEMS", "b": {"series": "fred_md.UNRATE"}}})
    jobs = {"series": {"source": "fred_md", "column": "PAYEMS"}, "transform": "dlog", "scale": 100}
    assert named["variables"]["IP"] == jobs
    assert mapped["variables"]["IP"] == {"series": {"source": "fred_md", "column": "UNRATE"}}
    assert cells({"variables.IP.transform": ["log"]})[0]["variables"]["IP"]["transform"] == "log"
    assert list(cells({"order": [["IP", "U"]]})[0]["variables"]) == ["IP", "U"]


def test_another_method_keeps_the_keys_that_it_takes_and_names_the_rest():
    _, projection = cells(
        {"method": ["cholesky", "local_projections"]},
        {"bias_correction": True, "lags": 2, "forecast": 3},
        focus={"shock": "U"},
    )
    assert projection["dropped"] == ["bias_correction", "forecast"]
    assert {"shock": "U", "lags": 2}.items() <= projection["model"]["options"].items()


def test_a_bad_combination_is_a_failed_cell_and_no_refusal():
    found = cells(
        {"bands": ["bootstrap", "wild"], "prior": ["flat"], "keys": {"a": {}, "b": {"bands": "wild"}}}
    )
    assert [cell["status"] for cell in found] == ["ok", "failed", "ok", "ok"]
    assert "two of the cell's choices set `bands`" in found[1]["reason"]


@pytest.mark.parametrize(
    ("vary", "keys", "message"),
    [
        ({"lagz": [1]}, {}, "Unknown key 'grids.g.vary.lagz'. Did you mean 'lags'"),
        ({"minesota": {"a": {"tightness": 1}}}, {}, "Did you mean 'minnesota'"),
        ({"scheme": {"a": {"metod": "regimes"}}}, {}, "Unknown key 'metod' under grids.g.vary.scheme"),
        ({"lags": [1, 100], "trend": ["none", "linear"]}, {}, "with lags: 100. .*maximum of 60"),
        ({"lags": 3}, {}, "needs a list of values"),
        ({"lags": [3, 3]}, {}, "two values called '3'"),
        ({"variables.UU": ["fred_md.AAA"]}, {}, "no variable 'UU'. Choose from: U, IP"),
        ({"variables.U": ["fred_md.AAA", "fredmd.AAA"]}, {}, "Did you mean 'fred_md'"),
        ({"minnesota.decay": [1, 2]}, {}, "does nothing without `prior: minnesota`"),
        ({"shock_size.U": [None]}, {}, "removes nothing"),
        ({"breaks": [1, 2]}, {}, "Unknown key 'm.breaks'"),
        ({"sample": {"rolling": 500}}, {}, "shorter than a window of 500"),
        ({"sample": {"rolling": 50, "over": [None, "1999-12"]}}, {}, "needs the first and last date"),
        (
            {"lags": list(range(1, 61)), "horizon": list(range(100))},
            {},
            "6,000 cells, and the limit is 5,000",
        ),
        ({"lags": [1]}, {"focus": {"variable": "ip"}}, "no cell has the variable 'ip'. Did you mean 'IP'"),
        ({"horizon": [6, 24]}, {"focus": {"horizon": 12}}, "some cells end at 6"),
        ({"lags": [1]}, {"skip": {"lags": 2}}, "skip: lags has no '2'"),
        ({"lags": [1]}, {"one_at_a_time": ["lag"]}, "`vary` has no 'lag'"),
        ({"lags": [1]}, {"model": "n"}, "no model is named 'n'"),
        ({}, {}, "needs a key and its values"),
    ],
)
def test_a_slip_is_refused_by_name(vary, keys, message):
    with pytest.raises(InputError, match=message):
        plan(vary, **keys)


def test_500_cheap_cells_go_in_a_few_jobs():
    found = plan(
        {"lags": list(range(1, 11)), "sample": {"rolling": 240, "step": 2, "over": ["1970-01", "1998-02"]}}
    )
    assert len(found.graph.jobs["grid/g"].params["cells"]) == 500
    assert sum(name.startswith("cells/g/") for name in found.graph.jobs) <= 5


@pytest.mark.parametrize("dataset", ["starter", "papers", "latest"])
def test_every_cell_of_the_shipped_grid_is_sound(dataset):
    found = make_plan({"dataset": dataset}).graph.jobs["grid/robustness"].params["cells"]
    assert {cell["status"] for cell in found} == {"ok"} | ({"unavailable"} if dataset == "starter" else set())


@pytest.mark.parametrize(
    "config",
    [
        {"compare": {"macro": "fred_md.BAA"}},
        {"models": {"compare_first": None}},
        {"models": {"compare_first": {"horizon": 3}}},
        {"grids": {"robustness": None}},
    ],
)
def test_the_shipped_grid_steps_aside_for_a_config_that_it_does_not_suit(config):
    found = make_plan(config)
    assert "robustness" in found.unavailable and "robustness" not in found.build


def test_its_name_is_free_for_a_users_model_or_grid():
    assert make_plan({"models": {"robustness": BASE}}).targets["robustness"].drawings == [
        "draw_model/robustness"
    ]
    own = make_plan({"models": {"m": BASE}, "grids": {"robustness": {"model": "m", "vary": {"lags": [1]}}}})
    assert len(own.graph.jobs["grid/robustness"].params["cells"]) == 1
