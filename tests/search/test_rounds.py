"""A search in rounds keeps the best finding for each key, however it is cut up, resumed and merged."""

from dataclasses import dataclass
from random import Random

from catalogs import contents

from eaqcc.search.jobs.driver import Runner
from eaqcc.search.jobs.options import RunOptions
from eaqcc.search.rounds import RoundSearch, RoundsJob
from eaqcc.storage import Catalog
from eaqcc.storage.finding import Finding


@dataclass(frozen=True)
class Dice(RoundSearch):
    job, label, config = "dice", "dice", property(lambda self: {"sides": 4})

    def warm_up(self):
        pass

    def run_round(self, number):
        rng = Random(number)
        return [Finding(rng.choice("abcdef"), rng.randint(1, 4), {"round": number}) for _ in range(3)]

    def headline(self, findings):
        return f"best {findings[0].score:g}"


def roll(catalog, rounds):
    with Runner(RunOptions(engine="inline")) as runner:
        runner.run([job := RoundsJob(Dice(), rounds, catalog)])
    assert (runner.ending.stopped, job.run.coverage, job.label) == (None, "explored", "dice: best 4")
    return job.run, job.findings


def test_findings_depend_on_the_rounds_alone(postgres, tmp_path):
    offered = [finding for number in range(9) for finding in Dice().run_round(number)]
    best = {each.key: each for each in sorted(offered, key=lambda each: (each.score, each.data["round"]))}
    expected = sorted(best.values(), key=lambda each: (-each.score, each.key))
    with (
        Catalog(tmp_path / "whole.db", write=True) as whole,
        Catalog(postgres.new_database(), write=True) as resumed,
        Catalog(tmp_path / "part.db", write=True) as part,
    ):
        run, findings = roll(whole, 9)
        assert (findings, run.codes, run.job) == (expected, 6, "dice")
        assert roll(resumed, 4) == roll(part, 4) != (run, findings)
        assert roll(resumed, 9) == (run, findings)
        with Catalog(tmp_path / "text.jsonl", write=True) as text:
            text.merge(resumed)
        with Catalog(tmp_path / "text.jsonl") as text:
            part.merge(text)
        assert (contents(part), part.findings(run.id)) == (contents(whole), findings)
        assert whole.best() == []
