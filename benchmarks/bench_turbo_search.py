"""What the search for turbo codes finds at its default effort on one core, at the atlas's rate pairs.

    python benchmarks/bench_turbo_search.py [CATALOG [RATE,ENTANGLEMENT ...]]

The best pair is then measured with a message ten times as long. The counts of the best pairs are added to
CATALOG. Those are the turbo codes of the atlas.
"""

import json
import sys
import tempfile
from pathlib import Path

from whole_command import measure

from eaqcc.core import Link, TurboCode, read_codes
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


def stood_by_long_words(line, catalog):
    """The first rate with at most 5 failures in 500 words, on the way down from an estimate."""
    code = TurboCode(*(read_codes(line[key])[0].seed for key in ("outer", "inner")), 12_000)
    p = line["noise"] + 2.4 * (spread(line["noise"], line["n"]) - spread(line["noise"], code.n))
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
    long = stood_by_long_words(best, catalog).noise.p
    print(
        f"({rate}, {entanglement}) in {seconds:.0f} s: {best['id'][:8]} stands {best['noise']} against "
        f"{TO_BEAT.get(wanted)}, which is {best['noise'] / limit:.2f} of {limit:.4f}; {lowest['errors']} of "
        f"{lowest['shots']} fail at {lowest['noise']}. With 12,000 qubits {long}, or {long / limit:.2f}",
        flush=True,
    )


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as scratch,
        Catalog(sys.argv[1] if sys.argv[1:] else f"{scratch}/best.db", write=True) as kept,
    ):
        for pair in sys.argv[2:] or TO_BEAT:
            search(pair, scratch, kept)
