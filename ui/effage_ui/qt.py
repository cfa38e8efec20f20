"""Finding out whether Qt can start, before it would abort the process."""

import os
import subprocess
import sys

_DEBIAN = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-shape0 libxcb-xkb1"
)
_FEDORA = (
    "mesa-libEGL mesa-libGL glib2 dbus-libs fontconfig libxkbcommon-x11 xcb-util-cursor xcb-util-image "
    "xcb-util-keysyms xcb-util-renderutil xcb-util-wm"
)
_PROBE = "import sys; from PySide6.QtWidgets import QApplication; QApplication(sys.argv)"


class QtUnavailable(RuntimeError):
    """Qt cannot start. The message says what to do about it."""

    def __init__(self, cause: str) -> None:
        if _is_desktop_os():
            remedy = "Reinstall it with: pip install --force-reinstall PySide6-Essentials"
        else:
            remedy = (
                "It probably lacks system packages.\n"
                f"On Debian or Ubuntu: sudo apt-get install {_DEBIAN}\nOn Fedora: sudo dnf install {_FEDORA}"
            )
        super().__init__(f"Qt cannot start: {cause}\n{remedy}")


def _is_desktop_os() -> bool:
    return sys.platform in ("win32", "darwin")


def has_display() -> bool:
    """A platform that draws nowhere, such as `offscreen`, is no display."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform.startswith(("offscreen", "minimal")):
        return False
    return _is_desktop_os() or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))


def require_qt() -> None:
    """Raise QtUnavailable unless a window can be opened. A failed start aborts, so another process tries first."""
    if _is_desktop_os():
        return
    probe = subprocess.run([sys.executable, "-c", _PROBE], capture_output=True, encoding="utf-8", errors="replace")
    if probe.returncode:
        lines = [line for line in probe.stderr.splitlines() if line.strip()]
        causes = [line for line in lines if "Error" in line or "could not" in line.lower()]
        raise QtUnavailable((causes or lines or [f"exit code {probe.returncode}"])[0])
