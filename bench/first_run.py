"""Times `scripts/run` in new clones of HEAD and of an earlier commit, with nothing to install."""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path


def first_run_seconds(repository: str, commit: str) -> float:
    environment = dict(os.environ)
    environment.pop("GOSSIPSIM_BUILD_DIR", None)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "--quiet", repository, folder], check=True)
        subprocess.run(["git", "checkout", "--quiet", "--detach", commit], cwd=folder, check=True)
        began = time.perf_counter()
        subprocess.run([Path(folder, "scripts", "run")], cwd=folder, env=environment, check=True,
                       capture_output=True)
        return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("repository", help="bench/run supplies it")
    parser.add_argument("earlier", help="the commit to compare with; bench/run supplies release 1")
    parser.add_argument("--pairs", type=int, default=1)
    given = parser.parse_args()
    ratios = []
    for _ in range(given.pairs):
        now, earlier = (first_run_seconds(given.repository, commit)
                        for commit in ("HEAD", given.earlier))
        ratios.append(now / earlier)
        print(f"{now:.0f} s, against {earlier:.0f} s", flush=True)
    print(f"The first run takes {statistics.median(ratios):.2f} times as long")


if __name__ == "__main__":
    main()
