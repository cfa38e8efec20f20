"""A Wine prefix and a screen of the trial's own."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..commands import run
from ..launchers import COMPILER

# Without a debugger a crash ends, rather than waits. Python does without _wmi, which crashes here.
_DISABLED = "winedbg.exe,winemenubuilder.exe,mscoree,mshtml,_wmi.pyd=d"
_INHERITED = ("PATH", "USER", "TMPDIR", "PYTEST_ADDOPTS")
_LONGEST_WAIT = 3600


@dataclass(frozen=True)
class Prefix:
    folder: Path
    environment: dict[str, str]

    @property
    def drive(self) -> Path:
        return self.folder / "drive_c"

    def user_folder(self, name: str) -> Path:
        (user,) = (path for path in (self.drive / "users").iterdir() if path.name != "Public")
        return user / name

    def run(self, *words: str | Path, code: int | None = 0, folder: Path | None = None) -> tuple[str, str]:
        """Standard output and error. Python under Wine needs them to be pipes."""
        done = subprocess.run(
            ["wine", *words],
            cwd=folder or self.drive,
            env=self.environment,
            input=b"",
            capture_output=True,
            timeout=_LONGEST_WAIT,
        )
        out, error = (stream.decode("utf-8", "replace") for stream in (done.stdout, done.stderr))
        if code is not None and done.returncode != code:
            raise SystemExit(f"{' '.join(map(str, words))} gave {done.returncode}, not {code}:\n{out}{error}")
        return out, error

    def run_quietly(self, *words: str | Path) -> None:
        """For a program that starts others, which would keep its pipes open."""
        streams = subprocess.DEVNULL
        subprocess.run(
            ["wine", *words],
            cwd=self.drive,
            env=self.environment,
            stdin=streams,
            stdout=streams,
            stderr=streams,
            timeout=_LONGEST_WAIT,
            check=True,
        )

    def xdotool(self, *words: str) -> str:
        return run("timeout", "300", "xdotool", *words, environment=self.environment).strip()


@contextmanager
def new_prefix(folder: Path) -> Iterator[Prefix]:
    """`folder` is also the home folder, to which Wine links the user's documents."""
    environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
    environment |= {"HOME": str(folder), "WINEPREFIX": str(folder / "wine"), "LANG": "C.UTF-8"}
    environment |= {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": _DISABLED}
    prefix = Prefix(folder / "wine", environment)
    with ExitStack() as stack:
        environment["DISPLAY"] = stack.enter_context(_screen(environment))
        prefix.drive.mkdir(parents=True)
        subprocess.run(["wineserver", "--persistent"], env=environment, check=True)
        stack.callback(subprocess.run, ["wineserver", "--kill"], env=environment)
        prefix.run_quietly("wineboot")
        prefix.run("winecfg", "-v", "win10")
        source = Path(__file__).with_name("bcryptprimitives.c")
        library = "windows/system32/bcryptprimitives.dll"
        if not (prefix.drive / library).exists():
            run(COMPILER, "-shared", source, "-ladvapi32", "-o", prefix.drive / library)
        yield prefix


@contextmanager
def _screen(environment: dict[str, str]) -> Iterator[str]:
    quiet = subprocess.DEVNULL
    with ExitStack() as stack:
        words = ["Xvfb", "-displayfd", "1", "-screen", "0", "1440x900x24", "-noreset", "-nolisten", "tcp"]
        server = stack.enter_context(subprocess.Popen(words, stdout=subprocess.PIPE, stderr=quiet))
        stack.callback(server.terminate)
        assert server.stdout
        display = f":{int(server.stdout.readline())}"
        manager = subprocess.Popen(["openbox"], env={**environment, "DISPLAY": display}, stdout=quiet, stderr=quiet)
        stack.callback(stack.enter_context(manager).terminate)
        yield display
