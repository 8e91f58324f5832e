"""The program under test, and a folder to run it in."""

import csv
import json
import os
import resource
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("GOSSIPSIM_PROGRAM", str(ROOT / "build" / "gossipsim"))

KITE = "topology: {type: edges, edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 3]]}\n"
BASIC = KITE + "algorithms: [async-admm]\n"

# How a feature is refused, by the variable with which CTest says that the build lacks it.
REFUSALS = {"GOSSIPSIM_HAS_LBFGSPP": "needs LBFGS++", "GOSSIPSIM_HAS_MATIO": "needs matio",
            "GOSSIPSIM_HAS_BROWSER": "needs the engine for browsers"}


def skip_if_left_out(message):
    for variable, refusal in REFUSALS.items():
        if os.environ.get(variable) == "0" and refusal in message:
            pytest.skip(refusal)


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def data_files(folder):
    """The content of every result file that must not differ between equal runs."""
    return {path.name: path.read_bytes() for path in folder.iterdir()
            if path.is_file() and path.name != "timing.csv"}


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Results:
    def __init__(self, folder, process):
        self.folder, self.stdout, self.stderr = folder, process.stdout, process.stderr

    def table(self, name, **where):
        return [row for row in read_csv(self.folder / f"{name}.csv")
                if all(row[key] == str(value) for key, value in where.items())]

    def column(self, name, column, **where):
        return [float(row[column]) for row in self.table(name, **where)]

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())


class Workspace:
    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def scenario(self, source):
        """A scenario's path, given that, its text or its keys."""
        if isinstance(source, dict):
            source = json.dumps(source)
        return source if isinstance(source, Path) else self.write("s.yaml", source)

    def call(self, *arguments, status=0, env=None, **options):
        process = subprocess.run(
            [PROGRAM, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True,
            env={**os.environ, **(env or {})}, timeout=600, **options)
        skip_if_left_out(process.stderr)
        assert process.returncode == status, process.stderr
        return process

    def start(self, *arguments, **options):
        return subprocess.Popen([PROGRAM, *map(str, arguments)], cwd=self.folder, **options)

    def run(self, source, *sets, out="out", flags=("--no-plots",)):
        process = self.call("run", self.scenario(source), "--out", out, *flags, *_sets(sets))
        return Results(self.folder / out, process)

    def stress(self, source, *flags, out="found"):
        process = self.call("stress", self.scenario(source), "--out", out, "--no-plots", *flags)
        return Results(self.folder / out, process)

    def check(self, source, *sets):
        return json.loads(self.call("check", self.scenario(source), "--json", *_sets(sets)).stdout)

    def refuse(self, source, *sets):
        """The message with which a scenario is refused, before anything is written."""
        process = self.call("run", self.scenario(source), "--out", "no", *_sets(sets), status=2)
        assert not (self.folder / "no").exists() and process.stdout == ""
        return process.stderr


def _sets(assignments):
    return [word for assignment in assignments for word in ("--set", assignment)]


def under_megabytes(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


under_two_gigabytes = under_megabytes(2048)

needs_mpi = pytest.mark.skipif(
    not shutil.which("mpirun") or os.environ.get("GOSSIPSIM_HAS_MPI") == "0", reason="no MPI")

MPI_ON_LOOPBACK = {"OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1",
                   "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_plm_rsh_agent": "false"}


def mpirun(work, ranks, *arguments):
    prompt = {"OMPI_MCA_odls_base_sigkill_timeout": "0"}
    as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    return subprocess.Popen(
        ["mpirun", "--oversubscribe", "-n", str(ranks), PROGRAM, *arguments], cwd=work.folder,
        env={**os.environ, **MPI_ON_LOOPBACK, **prompt, **as_root}, stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
