"""What the search for turbo codes finds at its default effort on one core, at the atlas's rate pairs.

    python benchmarks/bench_turbo_search.py [CATALOG [RATE,ENTANGLEMENT ...]]

The counts of the best pair are added to CATALOG. The best pair there is then measured with a message ten
times as long. The atlas's turbo codes are the best of such a catalog.
"""

import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from whole_command import measure

from eaqcc.core import Link
from eaqcc.core.turbo.code import qualifies
from eaqcc.search import simulate_turbo
from eaqcc.search.turbo.ladder import aimed, rung, spread
from eaqcc.search.turbo.search import read_rate_pair
from eaqcc.storage import Catalog

# The noise that the best code of tests/data/turbo.jsonl, or of another short random search, stands.
TO_BEAT = {
    "1/2,1/4": 0.073,
    "1/2,1/3": 0.08,
    "1/4,1/4": 0.145,
    "1/4,1/2": 0.207,
    "1/4,3/4": 0.30,
    "1/6,5/6": 0.385,
    "1/9,2/3": 0.385,
}


def stood_by_long_words(short, catalog):
    """The first rate with at most 5 failures in 500 words, on the way down from an estimate."""
    code, p = replace(short.turbo_code, information=12_000), short.noise.p
    p += 2.4 * (spread(p, short.turbo_code.n) - spread(p, code.n))
    while True:
        [rate] = simulate_turbo(code, catalog, noise=rung(p), max_shots=500, max_errors=6, engine="inline")
        if rate.stands:
            return rate
        p = min(aimed(rate.noise.p, code.n, rate.errors, rate.shots) + 0.0005, rate.noise.p - 0.001)


def search(wanted, folder, catalog):
    (rate, entanglement), db = wanted.split(","), f"{folder}/{wanted.replace('/', ':')}.db"
    flags = f"--rate={rate}", f"--entanglement={entanglement}", "--engine=inline", f"--db={db}", "--json"
    _, seconds, _ = measure(["turbo", *flags], f"{folder}/out")
    best = json.loads(Path(f"{folder}/out").read_text().splitlines()[0])
    with Catalog(db) as found:
        for tally in found.tallies(best["id"]):
            if "selection" not in dict(tally.series.settings):
                catalog.extend(tally)
    limit, lowest = Link(0).hashing_limit(*read_rate_pair(rate, entanglement)), best["floor"][-1]
    stored = (pair.rate for pair in catalog.turbo_pairs() if pair.rate.information == 1200)
    kept = next(each for each in stored if qualifies(each.rate_pair, *read_rate_pair(rate, entanglement)))
    long = stood_by_long_words(kept, catalog).noise.p
    print(
        f"({rate}, {entanglement}) in {seconds:.0f} s: {best['id'][:8]} stands {best['noise']} against "
        f"{TO_BEAT.get(wanted)}, which is {best['noise'] / limit:.2f} of {limit:.4f}; {lowest['errors']} of "
        f"{lowest['shots']} fail at {lowest['noise']}. The best stored pair, {kept.id[:8]}, "
        f"stands {kept.noise.p}, and with 12,000 qubits {long}, or {long / limit:.2f}",
        flush=True,
    )


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as scratch,
        Catalog(sys.argv[1] if sys.argv[1:] else f"{scratch}/best.db", write=True) as kept,
    ):
        for pair in sys.argv[2:] or TO_BEAT:
            search(pair, scratch, kept)
