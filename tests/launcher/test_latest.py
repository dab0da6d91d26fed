"""The dataset `latest`, served from the loopback interface."""

import json
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pandas as pd
import pytest

from running import jobs_run, launch, write_config
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import sha256
from uncertainty_shocks.data.retrieve import retrieve_live
from uncertainty_shocks.plan.build import make_plan

DATA = "results/latest/models/m/data.parquet"


def fred_md(seed):
    dates = pd.period_range("2010-01", "2026-01", freq="M")
    values = np.random.default_rng(seed).uniform(10, 20, (len(dates), 2)).round(2)
    rows = [
        f"{d.month}/1/{d.year},{'' if str(d) == '2025-10' else a},{b}" for d, (a, b) in zip(dates, values)
    ]
    return "\n".join(["sasdate,UNRATE,VIXCLSx", "Transform:,2,1", *rows])


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (folder := tmp_path / "site").mkdir()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield folder, f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_live_file_is_recorded_kept_and_followed_when_it_is_refreshed(site, tmp_path, mirror):
    (folder, url), root = site, tmp_path / "results" / "latest"
    (folder / "md.csv").write_text(fred_md(0))
    model = {
        "method": "cholesky",
        "variables": ["fred_md.UNRATE", "fred_md.VXOCLSx"],
        "lags": 1,
        "replications": 0,
    }
    config = {
        "dataset": "latest",
        "mirror": str(mirror),
        "urls": {"fred_md": f"{url}/md.csv"},
        "build": ["m"],
    }
    words = ["--configfile", write_config(tmp_path, config | {"models": {"m": model}})]
    launch(tmp_path, *words)
    report, first = (root / "report.html").read_text(), pd.read_parquet(tmp_path / DATA).set_index("date")
    for note in (
        "2020-03 to 2020-12",
        "VIXCLSx takes its place",
        "2025-10 was not published for UNRATE",
        "Fetched on",
    ):
        assert note in report
    assert first["UNRATE"].iloc[-4] == pytest.approx(first["UNRATE"].iloc[[-5, -3]].mean())
    assert json.loads((root / "manifest.json").read_text())["data"][0]["sha256"] == sha256(folder / "md.csv")

    (folder / "md.csv").write_text(fred_md(1))
    assert jobs_run(root, lambda: launch(tmp_path, *words, DATA)) == []
    assert "data/m" in jobs_run(root, lambda: launch(tmp_path, *words, DATA, "--config", "refresh=true"))
    assert not pd.read_parquet(tmp_path / DATA).set_index("date").equals(first)


@pytest.mark.parametrize(
    ("content", "fault"),
    [(None, "answered 404"), ("<!DOCTYPE html><p>Moved", "a web page"), ("", "an empty file")],
)
def test_a_failed_download_says_what_to_set_and_leaves_nothing(site, tmp_path, content, fault):
    folder, url = site
    if content is not None:
        (folder / "md.csv").write_text(content)
    with pytest.raises(InputError, match=f"fred_md from {url}/md.csv: .*{fault}.*`urls.fred_md`.*`mirror`"):
        retrieve_live("fred_md", f"{url}/md.csv", "fred_md/????-??.csv", tmp_path / "raw" / "md.csv", None)
    assert not list((tmp_path / "raw").iterdir())


def test_a_vintage_pins_the_address_and_samples_run_to_the_end():
    jobs = make_plan(
        {"dataset": "latest", "vintage": "2026-02", "models": {"lmn_real": {"exclude": []}}}
    ).graph.jobs
    origin = jobs["retrieve/latest/fred_md.csv"].params
    assert origin["url"].endswith("/2026-02-md.csv") and origin["in_mirror"] == "fred_md/2026-02.csv"
    assert (
        jobs["retrieve/latest/fred_md.csv"].hints["download"]["revised_url"].endswith("/2026-rev-02-md.csv")
    )
    assert jobs["data/lmn_base"].params["sample"] == ["1960-07", None]
    assert jobs["data/lmn_before_2008"].params["sample"] == ["1960-07", "2007-12"]
    assert jobs["summary/lmn_base"].params["options"]["exclude"] == [["2020-03", "2020-12"]]
    assert jobs["summary/lmn_real"].params["options"]["exclude"] == []
    assert jobs["data/ccm_gdp_financial"].params["sample"] == [
        "1962Q3",
        None,
    ]  # with the VXO, not its stand-in
