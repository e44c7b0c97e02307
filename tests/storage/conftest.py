import itertools

import pytest

from eaqcc.storage import Catalog


@pytest.fixture(params=["sqlite", "postgres"])
def new_location(request, tmp_path):
    """Makes places for new catalogs. A test that uses it runs on both databases."""
    if request.param == "postgres":
        return request.getfixturevalue("postgres").new_database
    numbers = itertools.count()
    return lambda: str(tmp_path / f"catalog{next(numbers)}.db")


@pytest.fixture
def location(new_location):
    return new_location()


@pytest.fixture
def catalog(location):
    with Catalog(location, write=True) as opened:
        yield opened


@pytest.fixture
def no_bound(monkeypatch):
    """Made-up codes obey no upper bound, so tests of the prover leave the limits to the searches."""
    monkeypatch.setattr("eaqcc.storage.ranking.limit.distance_bound", lambda *size: 99)
