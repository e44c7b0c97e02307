from pathlib import Path

import pytest
import sinter
from in_process import run

from eaqcc.cli import write_sinter_csv
from eaqcc.core import Noise
from eaqcc.search import ErrorRate


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAQCC_DB", raising=False)


def simulate(path, seed=0, noise=0.1, shots=2000, status=0):
    flags = "--noise", noise, "--max-shots", shots, "--seed", seed, "--csv", path, "--json"
    return run("simulate", "w1W|101", *flags, status=status)


def shots_by_p(*paths):
    return {each.json_metadata["p"]: each.shots for each in sinter.read_stats_from_csv_files(*paths)}


def test_files_of_two_seeds_combine_to_the_catalogs_total():
    simulate("a.csv", seed=0)
    [line] = simulate("b.csv", seed=1).json
    [both] = sinter.read_stats_from_csv_files("a.csv", "b.csv")
    assert (both.shots, both.errors, both.discards) == (4000, line["errors"], line["discards"])
    assert both.errors / (both.shots - both.discards) == pytest.approx(line["per_frame"])
    assert both.custom_counts == {"seed=0": 2000, "seed=1": 2000}

    Path("both.csv").write_text(combined := f"{sinter.CSV_HEADER}\n{both.to_csv_line()}\n")
    assert "combined with those of other seeds" in simulate("both.csv", seed=1, status=2).err
    assert Path("both.csv").read_text() == combined
    simulate("both.csv", seed=2)
    assert shots_by_p("both.csv") == {0.1: 6000}


def test_a_file_keeps_its_other_rows_and_holds_no_shot_twice():
    foreign = sinter.TaskStats("abc", "tesseract", {"p": 0.5}, shots=7, errors=1)
    Path("rates.csv").write_text(f"{sinter.CSV_HEADER}\n{foreign.to_csv_line()}\n")
    for options in {}, {"noise": 0.2}, {}, {"shots": 3000}, {"seed": 1}:
        simulate("rates.csv", **options)
    assert shots_by_p("rates.csv") == {0.5: 7, 0.1: 5000, 0.2: 2000}
    Path("eaqcc.db").unlink()
    simulate("rates.csv", shots=10)
    assert shots_by_p("rates.csv")[0.1] == 5000


def test_a_window_keeps_the_released_id_and_replaces_a_row_that_names_no_seed():
    for shots in 100, 50:
        write_sinter_csv(
            [ErrorRate(code="w1W|101", noise=Noise(0.1), frames=4, shots=shots, errors=1)], "a.csv"
        )
    [row] = sinter.read_stats_from_csv_files("a.csv")
    assert (row.shots, row.strong_id[:16]) == (50, "4ab10f5f24bb0502")


def test_a_file_of_another_kind_is_refused_before_the_run():
    Path("notes.csv").write_text("code,rate\n111,0.5\n")
    assert "would lose what it holds" in simulate("notes.csv", status=2).err
    assert [path.name for path in Path().iterdir()] == ["notes.csv"]
