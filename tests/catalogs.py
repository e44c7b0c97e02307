"""Made-up records and runs. The catalog takes numbers on trust, so its tests can choose any."""

import os
from fractions import Fraction

from eaqcc.core import Frame, PaperResult, Record
from eaqcc.core.code import code_id

# Root ignores file modes unless it gives up these powers.
OBEY_FILE_MODES = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] if os.geteuid() == 0 else []


def made_up(name, *, n=3, k=2, degree=1, ebits=1, free=3, multiplicity=3, frame=None, **fields):
    expansion = (frame or n) // n
    values = {
        "id": code_id(str(name)),
        "code": str(name),
        "pauli": "XXX|XZY",
        "n": n,
        "k": k,
        "degree": degree,
        "rate": Fraction(2 * (k or n - 1) - n + ebits, n),
        "entanglement": Fraction(ebits, n),
        "omega": (("D^-1+D", "1"), ("1", "0")),
        "free_distance": free,
        "multiplicity": multiplicity,
        "distance": free,
        "witness": "XII|IZY",
        "paper": PaperResult("cap", 64),
        "least": Frame(expansion, n * expansion, ebits * expansion, 0, expansion),
    }
    values |= fields
    values.setdefault("logical_multiplicity", values["distance"] and multiplicity)
    values.setdefault("finite_depth", expansion == 1 and not ebits)
    return Record(**values)


def start(catalog, shards=1, layout=1, **config):
    config = {"n": 3, "k": 2, "degree": 1, "keep": "best" if "top" in config else "all"} | config
    return catalog.start_run(config, label="a family", shard_layout=layout, shard_count=shards)


def finish(catalog, records, **config):
    return catalog.commit(start(catalog, **config).id, {0: records})


def contents(catalog):
    """All that can be read from a catalog."""
    runs = [
        (run, list(catalog.run_records(run.id)), list(catalog.pending_shards(run.id)))
        for run in catalog.runs()
    ]
    return runs, list(catalog.records()), catalog.best()


def random_shards(rng, count, size=4):
    def record(name):
        numbers = {"free": rng.randint(2, 4), "multiplicity": rng.choice([3, 6]), "frame": rng.choice([3, 6])}
        return made_up(name, degree=rng.randint(0, 1), ebits=rng.randint(0, 1), **numbers)

    return {index: [record((index, place)) for place in range(size)] for index in range(count)}
