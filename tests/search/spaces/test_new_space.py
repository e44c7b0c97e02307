"""A space that only this test knows is searched, resumed and queried like those in the source."""

from dataclasses import dataclass
from itertools import product

import pytest
from brute_search import top_of
from searching import finely_cut

from eaqcc.core import Code, InputError, analyze
from eaqcc.search import Family, forecast, read_config, search, study
from eaqcc.search.run.run_shard import run_shard
from eaqcc.search.spaces import SPACES
from eaqcc.search.spaces.space import Space
from eaqcc.search.walk.parts import Part
from eaqcc.storage import Catalog


@dataclass(frozen=True)
class BinaryRows(Space):
    """Single check rows of zeros and ones, in which every entry has a constant term."""

    alphabet = among = "toy"
    generator_count = 2

    degree: int

    @property
    def label(self):
        return f"toy n={self.n} degree≤{self.degree}"

    @property
    def state_bits(self):
        return 2 * self.degree

    def codes(self):
        entries = product(range(1, 2 << self.degree, 2), repeat=self.n)
        return [Code.from_gf4_rows([tuple(part for entry in row for part in (entry, 0))]) for row in entries]

    def candidate_count(self):
        return len(self.codes())

    def parts(self, wanted, draws):
        return [Part("all", draws, 10**6 * self.candidate_count())]

    def search(self, work, selection):
        codes = self.codes()
        for index_range in work:
            for place in index_range.of(len(codes)):
                selection.consider(codes[place])


@pytest.fixture
def toy():
    SPACES.append(BinaryRows)
    yield Family(alphabet="toy", n=3, degree=2, ebits=1, top=3)
    SPACES.remove(BinaryRows)


def test_its_keys_are_read_and_checked(toy):
    assert read_config(alphabet="Toy", n=3, degree=2, ebits=1, top=3) == (toy,)
    assert forecast(toy).candidates == 64
    with pytest.raises(InputError, match="k belongs to"):
        Family(alphabet="toy", n=3, k=2, degree=2)


def test_it_is_searched_and_resumed(toy, tmp_path):
    records = [record for record in map(analyze, BinaryRows(3, 2).codes()) if record.entanglement]
    with Catalog(tmp_path / "whole.db", write=True) as whole, finely_cut(4):
        [run] = search(toy, whole, engine="inline")
        assert set(whole.records()) == set(top_of(records, toy)) and run.exhaustive
        with Catalog(tmp_path / "resumed.db", write=True) as resumed:
            resumed.start_run(run.config, label=run.label, shard_layout=1, shard_count=4, claim=run.claim)
            assert not resumed.commit(run.id, {2: run_shard(toy, 2)}).finished
            assert search(toy, resumed, engine="inline") == (run,)
            assert list(resumed.records()) == list(whole.records())


def test_it_proves_nothing_about_other_spaces(toy, tmp_path):
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        search(toy, catalog, engine="inline")
        assert {(row.proof, row.optimal) for row in catalog.best()} == {(None, False)}
        [linear] = search(Family(n=3, k=2, degree=2, ebits=1), catalog, engine="inline")
        assert {row.proof.run for row in catalog.best() if row.proof} == {linear.id}


def test_its_codes_can_be_counted(toy, tmp_path):
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        [run] = search(Family(alphabet="toy", n=3, degree=1, keep="counts"), catalog, engine="inline")
        assert run.counted == 8 and [census.codes for census in study(catalog)] == [8]
