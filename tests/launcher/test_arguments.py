import pytest
from snakemake.cli import get_argument_parser

from running import CHECKOUT
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.launcher.arguments import split_targets, take_config
from uncertainty_shocks.launcher.user_config import read_user_config


def test_targets_may_follow_config_and_config_may_repeat():
    words = "--config a=1 b=2 lmn --configfile x.yaml y.yml index --config=c=3 --configfile z.yaml -n"
    request = take_config(words.split())
    assert request.config_entries == ["a=1", "b=2", "c=3"]
    assert request.config_files == ["x.yaml", "y.yml", "z.yaml"]
    assert request.rest == ["lmn", "index", "-n"]


@pytest.mark.parametrize(
    ("words", "targets", "flags"),
    [
        ("--cores 2 lmn -k", "lmn", "--cores 2 -k"),
        ("--summary lmn", "lmn", "--summary"),
        ("--quiet rules lmn", "lmn", "--quiet rules"),
        ("--resources mem_mb=9 lmn typo", "lmn typo", "--resources mem_mb=9"),
        ("-nc 4 lmn", "lmn", "-nc 4"),
        ("--forcerun lmn -- index", "index", "--forcerun lmn"),
    ],
)
def test_a_target_is_not_taken_for_a_flags_value(words, targets, flags):
    found = split_targets(words.split(), get_argument_parser(), lambda word: word in ("lmn", "index"))
    assert found == (targets.split(), flags.split())


@pytest.mark.parametrize("name", ["slurm", "profiles/slurm"])
def test_shipped_profiles_are_found_from_any_folder(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = split_targets(["--profile", name], get_argument_parser(), lambda word: False)[1]
    assert flags == ["--profile", str(CHECKOUT / "profiles" / "slurm")]


def test_files_and_entries_merge_in_order(tmp_path):
    (tmp_path / "a.yaml").write_text("models: {m: {lags: 1, sample: [1960:07, 1999-01-01], variables: [NO]}}")
    (tmp_path / "b.yaml").write_text("models: {m: {lags: 2, level: 0.5}, gone: null}")
    config = read_user_config(
        [str(tmp_path / "a.yaml"), str(tmp_path / "b.yaml")], ["models.m.lags=3", "results=1"]
    )
    model = {"lags": 3, "sample": ["1960:07", "1999-01-01"], "variables": ["NO"], "level": 0.5}
    assert config == {"models": {"m": model, "gone": None}, "results": "1"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nseed: 2", "line 2: the key 'seed' appears twice"),
        ("a: [1\nb: 2", "line 2"),
        ("- 1", "mapping of keys"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "my.yaml").write_text(text)
    with pytest.raises(InputError, match=f"my.yaml.*{message}"):
        read_user_config([str(tmp_path / "my.yaml")], [])
