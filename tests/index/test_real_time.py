"""An index from a folder of vintages."""

import json

import numpy as np
import pandas as pd
import pytest

from running import jobs_run, launch, write_config
from simulated import months
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import sha256
from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.core.notes import Warn, warnings_among
from uncertainty_shocks.core.schema import checked, load_yaml
from uncertainty_shocks.core.tables import read_table, write_table
from uncertainty_shocks.data.series import model_sample
from uncertainty_shocks.data.stored import index_columns
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.index import uncertainty_index
from uncertainty_shocks.index.real_time import digested, real_time_index
from uncertainty_shocks.index.vintage import vintage_index
from uncertainty_shocks.index.vintage_names import local_options, require_in_some_vintage
from uncertainty_shocks.plan.build import make_plan
from uncertainty_shocks.plan.vintage_folder import vintage_files, vintage_of

FEW = {"burn_in": 20, "draws": 30, "horizons": [1, 3], "most_factors": 2}


def options(**keys):
    return checked(FEW | keys, load_yaml(PACKAGE / "index" / "schema.yaml"))


def published(vintage):
    """A panel that ends in the month before `vintage`, and whose values each vintage revises."""
    rng = np.random.default_rng(0)
    values = rng.standard_normal((200, 1)) + rng.standard_normal((200, 8))
    values += 0.05 * np.random.default_rng(pd.Period(vintage).ordinal).standard_normal(values.shape)
    return pd.DataFrame(values, months(200, "2000-01")).add_prefix("x").loc[: pd.Period(vintage) - 1]


def gathered(panels, final=None, **keys):
    results = {v: vintage_index(panel, v, options(**keys), "rt", 2019) for v, panel in panels.items()}
    for result in results.values():
        result["index"].attrs["notes"] = result.notes
    tables = ({v: result[key] for v, result in results.items()} for key in ("index", "series", "groups"))
    if final is not None:
        result = vintage_index(final, None, options(**keys), "rt", 2019)
        result["index"].attrs["notes"] = result.notes
        final = ("panel", result["index"])
    return real_time_index("rt", *tables, final)


def of(*vintages):
    return {vintage: published(vintage) for vintage in vintages}


def folder_of(tmp_path, panels):
    (folder := tmp_path / "vintages").mkdir(exist_ok=True)
    for vintage, panel in panels.items():
        panel.to_csv(folder / f"{vintage}.csv")
    return folder


def at_h1(table):
    return table[table["horizon"] == 1].reset_index(drop=True)


def test_a_value_is_the_last_of_an_ordinary_index_on_its_file():
    panels = of("2010-01", "2010-02", "2010-03")
    result = gathered(panels)
    for vintage, panel in panels.items():
        ordinary = uncertainty_index(panel, name="rt", **FEW)["index"]
        rows = result["index"][result["index"]["vintage"] == vintage].drop(columns="vintage")
        pd.testing.assert_frame_equal(rows.reset_index(drop=True), ordinary.tail(2).reset_index(drop=True))
        history = result["histories"][result["histories"]["vintage"] == vintage]
        np.testing.assert_array_equal(history["uncertainty"], ordinary["uncertainty"])
    assert set(result["index"].attrs) == set(ordinary.attrs)
    for table, column, total in ("groups", "contribution", "sum"), ("series", "uncertainty", "mean"):
        parts = result[table].groupby(["date", "horizon"])[column].agg(total)
        np.testing.assert_allclose(parts, result["index"]["uncertainty"])


def test_a_later_file_changes_the_revisions_and_no_earlier_value():
    panels = of("2010-01", "2010-02", "2010-03")
    before, after = gathered(panels), gathered(panels | {"2010-03": panels["2010-03"] ** 3})
    pd.testing.assert_frame_equal(before["index"][:4], after["index"][:4])
    assert (before["revisions"]["revision"] != after["revisions"]["revision"])[:4].all()


def test_a_revision_is_the_final_value_less_the_first():
    panels = of("2010-01", "2010-06")
    first, final = (at_h1(uncertainty_index(p, name="rt", **FEW)["index"]) for p in panels.values())
    expected = final["uncertainty"][len(first) - 1] - first["uncertainty"].iloc[-1]
    revisions = at_h1(gathered(panels)["revisions"])["revision"]
    # The newest vintage has not been revised by zero: its revision is unknown.
    np.testing.assert_allclose(revisions, [expected, np.nan])
    against_panel = gathered(of("2010-01"), final=panels["2010-06"])
    np.testing.assert_allclose(at_h1(against_panel["revisions"])["revision"], [expected])
    assert set(against_panel["index"]["vintage"]) == {"2010-01"}


def test_the_level_shift_finds_a_change_of_units():
    """Wild later years raise every standard deviation, and so shrink the whole earlier index."""
    panels = of("2010-01", "2016-01")
    panels["2016-01"].loc["2013-01":] *= 4
    row = at_h1(gathered(panels, draws=300)["revisions"]).iloc[0]
    units = (panels["2010-01"].std() / panels["2016-01"].std()).mean()
    assert row["level_shift"] == pytest.approx(row["first"] * (units - 1), rel=0.15)


def test_a_vintage_that_the_sample_cuts_gives_no_first_release():
    result = gathered(of("2010-01", "2011-01"), sample=[None, "2010-06"], exclude=[["2020-03", "2020-12"]])
    assert list(at_h1(result["index"])["date"]) == [pd.Timestamp("2009-12")]
    assert result["histories"]["date"].max() == pd.Timestamp("2010-06")
    with pytest.raises(InputError, match="no value is in real time"):
        gathered(of("2011-01"), sample=[None, "2010-06"])


def test_a_nearly_empty_last_row_leaves_the_release_in_the_period_before():
    panel = published("2010-02")
    panel.iloc[-1, 1:] = np.nan
    for sample in [None, None], [None, "2030-01"]:
        assert gathered({"2010-01": panel}, sample=sample)["index"]["date"].max() == pd.Timestamp("2009-12")


def test_a_quarter_takes_the_first_vintage_that_has_it():
    quarterly = published("2010-01").set_axis(pd.period_range(end="2010Q1", periods=120, freq="Q"))
    result = gathered({"2010-03": quarterly[:-1], "2010-04": quarterly, "2010-05": quarterly**3})
    assert list(at_h1(result["index"])["vintage"]) == ["2010-03", "2010-04"]
    assert result["index"].attrs["periods"] == "Q"
    with pytest.raises(InputError, match="2010-01 has monthly data and 2010-04 has quarterly"):
        gathered(of("2010-01") | {"2010-04": quarterly})


def test_data_from_after_the_vintage_are_refused_and_empty_rows_are_not():
    with pytest.raises(InputError, match="data for 2010-05, which the vintage 2010-01 cannot have known"):
        gathered({"2010-01": published("2010-06")})
    padded = published("2010-01").reindex(published("2010-06").index)
    assert gathered({"2010-01": padded})["index"]["date"].max() == pd.Timestamp("2009-12")


@pytest.mark.parametrize("frequency", ["monthly", "quarterly"])
def test_a_model_refuses_a_gap_between_vintages(tmp_path, frequency):
    result = gathered(of("2010-02", "2010-03", "2010-04", "2010-05", "2010-07"))
    assert any("No vintage ends in 1 of" in note and "first in 2010-05" in note for note in result.notes)
    write_table(tmp_path / "index.parquet", result["index"])
    sources = {"index/rt": index_columns(tmp_path / "index.parquet", "rt")}
    variables = {"U": {"source": "index/rt", "column": "rt_h1"}}
    data = model_sample(sources, variables, {}, ["2010-01", "2010-03"], frequency)[0]
    assert data["U"].mean() == pytest.approx(at_h1(result["index"])["uncertainty"][:3].mean())
    with pytest.raises(InputError, match=r"index.rt_h1\) has no value at (2010-05|2010Q2)"):
        model_sample(sources, variables, {}, ["2010-01", "2010-06"], frequency)


def test_series_come_and_go():
    panels = of("2010-01", "2010-02")
    panels["2010-01"] = panels["2010-01"].drop(columns=["x0", "x7"]).rename(columns={"x1": "AMBSL"})
    panels["2010-02"] = panels["2010-02"].rename(columns={"x1": "BOGMBASE"})
    group_of = {"money": ["BOGMBASE", "x2"], "new": ["x0"]}
    result = gathered(panels, drop=["x7"], group_of=group_of, groups=["money", "new"])
    found = at_h1(result["series"]).groupby("vintage")["series"].agg(set)
    assert list(found) == [{"AMBSL", "x2"}, {"BOGMBASE", "x0", "x2"}]
    assert list(at_h1(result["revisions"])["series"]) == [2, 3]
    with pytest.raises(InputError, match="no usable series in the groups new"):
        gathered(panels, group_of=group_of, groups=["new"])
    with pytest.raises(InputError, match="none of the series"):
        gathered(panels, series=["x0"])


def test_series_chooses_among_those_that_a_vintage_has():
    panels = {"2010-01": published("2010-01").drop(columns="x0")}
    assert set(gathered(panels, series=["x0", "x1", "x2", "x3"])["series"]["series"]) == {"x1", "x2", "x3"}


def test_a_name_of_the_vintage_itself_beats_a_renaming():
    both = options(transforms={"VIXCLSx": "log", "VXOCLSx": "diff"}, drop=["VIXCLSx"])
    assert local_options(both, ["VXOCLSx"])["transforms"] == {"VXOCLSx": "diff"}
    assert local_options(both, ["VIXCLSx"])["transforms"] == {"VIXCLSx": "log"}
    assert local_options(both, ["VXOCLSX"])["drop"] == ["VXOCLSX"]


@pytest.mark.parametrize("key", ["drop", "series", "transforms", "group_of"])
def test_a_name_needs_only_some_vintage(tmp_path, key):
    panels = of("2010-01", "2010-02", "2010-03")
    panels["2010-02"] = panels["2010-02"].rename(columns={"x0": "brief"})
    files = sorted(folder_of(tmp_path, panels).iterdir())

    def naming(name):
        return {key: {"transforms": {name: "diff"}, "group_of": {"g": [name]}}.get(key, [name])}

    require_in_some_vintage(files, naming("brief"))
    with pytest.raises(InputError, match=f"`{key}.*'breif', which is in no vintage. Did you mean 'brief'"):
        require_in_some_vintage(files, naming("breif"))
    with pytest.raises(InputError, match="`groups` names 'prices'"):
        require_in_some_vintage(files, naming("brief") | {"groups": ["prices"]})


def test_many_vintages_give_one_note_of_a_kind():
    notes = {f"v{i}": [f"{i} missing values are filled.", "Left out: 2020."] for i in range(300)}
    notes["v7"].append(Warn("The index is swamped."))
    digest = digested(notes)
    assert len(digest) == 3 and "In every vintage: Left out: 2020." in digest
    assert warnings_among(digest) == ["In v7: The index is swamped."]


def test_the_warnings_of_vintages_reach_a_model():
    result = gathered(of("2010-01", "2010-02"))
    assert sum("not converged" in note for note in result.warnings) == 1
    assert sum("not converged" in note for note in result["index"].attrs["cautions"]) == 1
    assert result["notes"]["note"].str.contains("not converged").sum() == 2


def test_an_absurd_first_release_is_a_warning():
    result = vintage_index(published("2010-01"), "2010-01", options(), "rt", 2019)
    result["index"].attrs["notes"] = []
    tables = [{"2010-01": result[key]} for key in ("index", "series", "groups")]
    assert not real_time_index("rt", *tables).warnings
    result["index"].loc[result["index"].index[-1], "uncertainty"] = 900
    (caution,) = real_time_index("rt", *tables)["index"].attrs["cautions"]
    assert "2010-01 is implausible: up to 900 standard deviations, at horizon 3" in caution


NAMES = {
    "2020-05": ["2020-05.csv", "2020-05-md.csv", "FRED-MD_2020m05.csv", "2020-rev-05-md.csv", "202005.XLSX"],
    "2020-11": ["FRED-QD_2020m11.csv", "panel 2020-11-15.xlsx", "20201115.csv", "ea19_2020_11.csv"],
    "2020Q2": ["2020Q2.csv", "gdp_2020-q2.xlsx"],
    None: ["current.csv", "2020-05.pdf", "2020-13.csv", "2020.csv", "vintages-2015-01-to-2025-12.zip"],
}


def test_a_file_name_gives_the_vintage():
    expected = {name: vintage for vintage, names in NAMES.items() for name in names}
    assert {name: vintage_of(name) for name in expected} == expected


def test_a_revised_file_wins_and_strays_are_noted(tmp_path):
    for name in "2026-08-md.csv", "2026-rev-08-md.csv", "z_2026m07.csv", "README", "._2026-07.csv":
        (tmp_path / name).touch()
    files, notes = vintage_files(str(tmp_path), "key")
    assert [path.name for path in files.values()] == ["z_2026m07.csv", "2026-rev-08-md.csv"]
    assert [note.split(": ")[-1] for note in notes] == ["README.", "2026-08-md.csv."]


@pytest.mark.parametrize(
    ("names", "keys", "message"),
    [
        (["README"], {}, "has no file named for its vintage"),
        ([], {"vintages": "nowhere"}, "rt.vintages: there is no folder nowhere"),
        (["2020-05.csv", "2020m5.xlsx"], {}, "2020-05.csv and 2020m5.xlsx are both the vintage 2020-05"),
        (["2020-05.csv", "2020Q3.csv"], {}, "Name them alike"),
        (["2020-05.csv"], {"predictors": ["french"]}, "rt.predictors cannot go with `vintages`"),
        (["2020-05.csv"], {"from": "macro"}, "rt.from cannot go with `vintages`"),
        (["2020-05.csv"], {"panel": "typo"}, "no file or source is named 'typo'"),
    ],
)
def test_a_bad_config_is_refused(tmp_path, names, keys, message):
    for name in names:
        (tmp_path / name).touch()
    with pytest.raises(InputError, match=message):
        make_plan({"indexes": {"rt": {"vintages": str(tmp_path)} | keys}})


def test_a_real_vintage_takes_its_own_codes_and_reaches_its_ragged_edge(mirror):
    data = read_file(mirror / "fred_md_vintages" / "1999-08.csv")
    result = vintage_index(data, "1999-08", options(drop=["OILPRICEx", "WPSID61", "ACOGNO"]), "rt", 2019)
    assert result["index"]["date"].max() == pd.Timestamp("1999-07")
    assert "PPIITM" in data and "PPIITM" not in set(result["series"]["series"])
    # In levels, the series would be so easy to forecast that the index lay near zero.
    assert 0.5 < at_h1(result["index"])["uncertainty"].median() < 0.9


def test_adding_a_file_runs_one_vintage(tmp_path):
    folder, root = folder_of(tmp_path, of("2010-02")), tmp_path / "results" / "starter"
    config = write_config(tmp_path, {"build": ["rt"], "indexes": {"rt": FEW | {"vintages": "vintages"}}})
    launch(tmp_path, "--configfile", config)
    before = read_table(root / "indexes" / "rt" / "index.parquet")
    folder_of(tmp_path, of("2010-01"))
    assert jobs_run(root, lambda: launch(tmp_path, "--configfile", config)).count("vintage/rt") == 1
    after = read_table(root / "indexes" / "rt" / "index.parquet")
    pd.testing.assert_frame_equal(after[2:].reset_index(drop=True), before)
    hashes = {row["sha256"] for row in json.loads((root / "manifest.json").read_text())["data"]}
    assert hashes == {sha256(path) for path in folder.iterdir()}
