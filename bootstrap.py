"""Set up .venv on first use, then run lv-emissions or its tests. Needs only Python.

python bootstrap.py demo     any lv-emissions command and its options
python bootstrap.py test     the tests, with any pytest options
python bootstrap.py lint     ruff, mypy and the import rules
"""

from __future__ import annotations  # So that a Python that is too old gets as far as being told so.

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Path(os.environ.get("LV_EMISSIONS_VENV", ROOT / ".venv"))
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)  # As in pyproject.toml. Dagster sets the upper end.
# In the order of tests/conftest.py. One process more than there are cores, since some tests mostly wait.
IN_PARALLEL = (f"--numprocesses={min(4, (os.cpu_count() or 1) + 1)}", "--dist=loadfile", "--no-loadscope-reorder")
LINTERS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])


def install(extras: str) -> None:
    """Install unless this very set of dependencies is there already."""
    rewrite_path_file()  # An earlier version may have left an environment whose Python cannot start.
    wanted = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")))
    stamp = ENVIRONMENT / f"installed-{wanted.hexdigest()[:12]}{'-all' if extras else ''}"
    if any(ENVIRONMENT.glob(f"{stamp.name}*")):
        return
    print(f"Installing into {ENVIRONMENT}. This takes about a minute, once.", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True)
    project = ["install", "--quiet", "--constraint", "constraints.txt", "--editable", f".{extras}"]
    # uv is several times faster, but only pip knows a site's own package mirror.
    uv_failed = call("python", "-m", "pip", "install", "--quiet", "uv") or call(
        "uv", "pip", *project, "--native-tls", "--python", str(PROGRAMS / "python"), cwd=ROOT
    )
    rewrite_path_file()
    if uv_failed and call("python", "-m", "pip", *project, cwd=ROOT):
        sys.exit("The installation failed, for the reason given above. Put that right, then run this again.")
    rewrite_path_file()
    stamp.touch()


def rewrite_path_file() -> None:
    """Put the checkout's path into ASCII. It is installed as UTF-8, which Python 3.11 reads in Windows' code page."""
    name = "site-packages/*lv_emissions*.pth"
    for path in (*ENVIRONMENT.glob(f"Lib/{name}"), *ENVIRONMENT.glob(f"lib/*/{name}")):
        if not (content := path.read_bytes()).isascii():
            folders = content.decode("utf-8").splitlines()
            path.write_text(f"import sys; sys.path.extend({folders!a})\n", encoding="ascii")


def call(program: str, *arguments: str, cwd: Path | None = None) -> int:
    with subprocess.Popen([str(PROGRAMS / program), *arguments], cwd=cwd) as process:
        try:
            return process.wait()
        except KeyboardInterrupt:  # It has reached the program too, which needs time to stop.
            return process.wait()


def main(arguments: list[str]) -> int:
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        oldest, newest, this = ("{}.{}".format(*found) for found in (OLDEST_PYTHON, NEWEST_PYTHON, sys.version_info))
        sys.exit(
            f"lv-emissions needs Python {oldest} to {newest}, and this is {this}. "
            f"Install one of those and use it instead, as in: python{newest} bootstrap.py demo"
        )
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Each start would compile Dagster again.
    command = arguments[0] if arguments else "--help"
    install("[dev,cluster]" if command in ("test", "lint") else "")
    if command == "test":
        for variable in ("POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS"):  # The test processes fill the cores already.
            os.environ.setdefault(variable, "1")
        return call("pytest", *IN_PARALLEL, *arguments[1:], cwd=ROOT)
    if command == "lint":
        return max(call(*linter, cwd=ROOT) for linter in LINTERS)
    status = call("lv-emissions", command, *arguments[1:])
    if command == "demo" and status == 0:
        print("In this checkout, write `python bootstrap.py` in place of `lv-emissions`.")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
