"""Adds to a repaired wheel the copyright files of the Debian libraries that it now carries."""

import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

# Header-only, and so inside the module itself.
COMPILED_IN = ["libboost-dev", "libcli11-dev", "libeigen3-dev", "libfast-float-dev",
               "liblbfgspp-dev", "nlohmann-json3-dev"]


def package_of(library: str) -> str:
    """auditwheel has put a hash into each file's name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library)
    found = subprocess.run(["dpkg-query", "--search", f"*/{name}"], capture_output=True, text=True)
    if found.returncode != 0:
        sys.exit(f"error: no Debian package holds {name}, so its notice cannot be added")
    return found.stdout.partition(":")[0]


def wheel_tool(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "wheel", *arguments], check=True,
                   stdout=subprocess.DEVNULL)


def add_notices(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        libraries = re.findall(r"^gossipsim\.libs/(.+)$", "\n".join(archive.namelist()), re.M)
    with tempfile.TemporaryDirectory() as folder:
        wheel_tool("unpack", "--dest", folder, wheel)
        notices, = Path(folder).glob("*/*.dist-info/licenses")
        for package in {*map(package_of, libraries), *COMPILED_IN}:
            notice = Path("/usr/share/doc", package, "copyright").read_bytes()
            (notices / f"{package}.copyright").write_bytes(notice)
        wheel.unlink()
        wheel_tool("pack", "--dest-dir", wheel.parent, notices.parents[1])


if __name__ == "__main__":
    add_notices(Path(sys.argv[1]))
