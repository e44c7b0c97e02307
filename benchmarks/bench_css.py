"""How far the exhaustive search of CSS codes reaches, as whole commands on one core with warm kernels."""

import tempfile

from whole_command import measure

# The flags of each family, and its degrees.
FAMILIES = {
    "--n 3 --generators 2 --ebits 0": (16, 18, 20, 21),
    "--n 4 --generators 2 --ebits 0": (11, 13, 14, 15),
    "--n 2 --generators 2 --ebits 1": (19, 20, 22),
    "--n 2 --generators 2 --ebits 1 --finite-depth": (24, 26, 28),
    "--n 4 --generators 3 --ebits 0": (8, 9),
    "--n 5 --generators 4 --ebits 0": (6,),
}


def search(flags, degree):
    """The CPU seconds and peak megabytes of a search into a new catalog."""
    with tempfile.TemporaryDirectory() as folder:
        options = f"--degree={degree}", "--css", "--top=1", "--engine=inline", f"--db={folder}/bench.db"
        return measure(["search", *flags.split(), *options])[1:]


def main():
    print("degree  seconds  peak MB  family")
    for flags, degrees in FAMILIES.items():
        search(flags, 2)
        for degree in degrees:
            seconds, megabytes = search(flags, degree)
            print(f"{degree:6}{seconds:9.1f}{megabytes:9.0f}  {flags}", flush=True)


if __name__ == "__main__":
    main()
