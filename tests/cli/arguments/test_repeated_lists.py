from in_process import run


def test_a_repeated_list_flag_gives_all_its_values(tmp_path):
    search = "search", "--n", 3, "--k", 2, "--dry-run", "--json", "--db", tmp_path / "eaqcc.db"
    families = run(*search, "--degree", 1, "--degree=0", "--ebits", 0, "--ebits", 1).json
    found = [(line["config"]["degree"], line["config"]["ebits"]) for line in families]
    assert found == [(1, 0), (1, 1), (0, 0), (0, 1)]


def test_a_list_flag_with_no_value_is_still_refused():
    assert "--degree" in run("search", "--degree", 1, "--degree", status=2).err
