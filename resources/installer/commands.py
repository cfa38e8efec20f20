"""Running the tools that the build and the checks need."""

import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).parents[2]
HERE = Path(__file__).parent


def require(*tools: str, packages: str) -> None:
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        raise SystemExit(f"Not found: {', '.join(missing)}. On Debian or Ubuntu: sudo apt-get install {packages}")


def run(*command: str | Path, folder: Path = ROOT, environment: Mapping[str, str] | None = None) -> str:
    """What the command printed. If it fails, the program ends with its words."""
    try:
        done = subprocess.run(
            command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace"
        )
    except FileNotFoundError as error:
        raise SystemExit(f"Not found: {error.filename}") from None
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout
