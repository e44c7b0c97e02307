import pytest
from searching import Gate, undisturbed


@pytest.fixture
def gate(tmp_path):
    undisturbed()  # Any compiling is thus done before a search is watched.
    with Gate(tmp_path) as opened:
        yield opened
