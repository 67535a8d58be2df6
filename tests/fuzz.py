"""Read seeded mutations of some files. Anything but a model or a clear refusal is a failure.

python tests/fuzz.py COUNT FILE...
"""

import random
import signal
import sys
import tempfile
import warnings
from pathlib import Path

import lifecycle_graph as lcg

SECONDS_EACH = 20
JUNK = [
    b"",
    b"\0",
    b"\xff",
    b"\x7f\xff\xff\xff",
    b"\xff" * 4,
    b"9" * 9,
    *(bytes([c]) for c in b"\n ([{'-,0"),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data) + 1)
        junk = chance.choice([*JUNK, chance.randbytes(1), data[at // 2 : at]])
        data = data[:at] + junk + data[at + chance.choice([len(junk)] * 5 + [0, 1, len(data)]) :]
    return data


if __name__ == "__main__":
    count, *files = sys.argv[1:]
    warnings.simplefilter("error")
    refused = 0
    with tempfile.TemporaryDirectory() as folder:
        for file in map(Path, files):
            for seed in range(int(count)):
                path = Path(folder) / "mutant"
                path.write_bytes(mutated(file.read_bytes(), random.Random(seed)))
                signal.alarm(SECONDS_EACH)
                try:
                    lcg.read_all(path)
                except lcg.LifeCycleError:
                    refused += 1
                except Exception:
                    print(f"Failed on {file.name}, seed {seed}")
                    raise
    print(int(count) * len(files), "read,", refused, "refused")
