import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import atomic
from uncertainty_shocks.core.tables import read_arrays, read_table, write_arrays, write_table


def test_a_quarterly_table_is_stored_by_first_days_and_comes_back(tmp_path):
    frame = pd.DataFrame({"x": [1.0, np.nan]}, pd.period_range("1999Q4", periods=2, freq="Q", name="date"))
    frame.attrs = {"notes": ["one"]}
    write_table(tmp_path / "t.parquet", frame)
    assert pd.read_parquet(tmp_path / "t.parquet")["date"].astype(str).tolist() == [
        "1999-10-01",
        "2000-01-01",
    ]
    pd.testing.assert_frame_equal(again := read_table(tmp_path / "t.parquet"), frame)
    assert again.attrs == frame.attrs


def test_arrays_keep_their_shapes_and_types(tmp_path):
    arrays = {
        "a": np.arange(24, dtype=np.float32).reshape(2, 3, 4).T,
        "b": np.array([True]),
        "c": np.full((0, 3), np.nan),
    }
    write_arrays(tmp_path / "a.parquet", arrays)
    for name, array in read_arrays(tmp_path / "a.parquet").items():
        np.testing.assert_array_equal(array, arrays.pop(name), strict=True)
    assert not arrays


def test_a_newer_format_is_refused(tmp_path):
    pq.write_table(
        pa.table({"x": [1]}).replace_schema_metadata({"format_version": "99"}), tmp_path / "t.parquet"
    )
    with pytest.raises(InputError, match="format version 99"):
        read_table(tmp_path / "t.parquet")


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    (tmp_path / "f").write_text("old")
    with pytest.raises(RuntimeError), atomic(tmp_path / "f") as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
