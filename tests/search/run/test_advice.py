"""What a user is told when a search is too long, and that the advised command names the same family."""

import re
from dataclasses import replace

import pytest
from support import eaqcc_process

from eaqcc.search import Family, forecast, read_config
from eaqcc.search.jobs.length import length_warning
from eaqcc.search.run.advice import ADVISED_ROUNDS, advice

HUGE = Family(n=8, k=5, degree=4, ebits=0)


@pytest.mark.parametrize(
    "family",
    [
        HUGE,
        Family(n=8, k=5, degree=4, ebits=1, finite_depth=True, top=1, rank="free_distance", sample=9, seed=2),
        Family(n=3, generators=3, degree=14, ebits=0.5, fit_only=True, max_frame=6, min_distance=3),
        Family(n=5, generators=4, degree=20, css=True),
    ],
    ids=lambda family: family.label,
)
def test_the_advised_command_explores_the_same_family(family):
    flags = re.findall(r"--([a-z-]+)(?: (?!--)([^ `]+))?", advice(family).remedy)
    advised = read_config(**{key.replace("-", "_"): value or True for key, value in flags})
    assert advised == (replace(family, sample=None, explore=ADVISED_ROUNDS),)


@pytest.mark.parametrize(
    ("family", "remedy"),
    [
        (replace(HUGE, keep="all"), "Set `sample`"),
        (replace(HUGE, keep="all", sample=10**15), "Lower `sample`"),
        (Family(n=4, generators=2, memory=9), "Set `sample`"),
        (replace(HUGE, explore=10**7), "Lower `explore`"),
        (Family(n=3, generators=2, degree=900), "Choose a smaller family"),
    ],
)
def test_what_cannot_be_explored_gets_other_advice(family, remedy):
    assert advice(family).remedy.startswith(remedy)
    assert not advice(family).is_quick


def test_exploring_is_advised_from_an_hour_or_the_time_limit_on():
    def warns(family, seconds, time_limit=None):
        return length_warning("it", advice(family), 4 * seconds, 4, time_limit) is not None

    assert [warns(HUGE, 3000), warns(HUGE, 4000), warns(HUGE, 100, 60)] == [False, True, True]
    assert not warns(replace(HUGE, keep="all"), 10**6, 60)


def test_a_dry_run_refuses_a_huge_additive_family_without_sizing_it():
    found = forecast(Family(n=3, generators=2, degree=900))
    assert (found.candidates, found.core_seconds, found.shard_count) == (None, None, None)
    assert "too large to search in full" in found.refusal


def test_a_time_limit_on_a_huge_search_ends_with_the_command_to_run(tmp_path):
    flags = "--n 8 --k 5 --degree 4 --ebits 0"
    limited = *flags.split(), "--time-limit", 3, "--engine", "inline", "--db", "mine.db"
    result = eaqcc_process("search", *limited, cwd=tmp_path)
    assert result.stderr.endswith(f"`eaqcc search {flags} --explore 50 --db mine.db`\n")
    assert "sample" not in result.stderr
