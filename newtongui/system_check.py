"""Says what to install where Qt cannot start, instead of letting it abort. No Qt."""

from __future__ import annotations

import ctypes
import os
import sys

_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
"""Each library that Qt needs even with no screen, with its package on Debian and on Fedora."""
_ON_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}
_WITHOUT_A_WINDOW = (
    "Without a window, `newtongui --screenshot OUT.png` saves a picture of it, "
    "and the `newtonhra` command does all the computing."
)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _install_advice() -> str:
    missing = {name: packages for name, packages in (_ALWAYS | _ON_X11).items() if not _loads(name)}
    if sys.platform != "linux" or not missing:
        return ""
    debian, fedora = (" ".join(dict.fromkeys(names)) for names in zip(*missing.values(), strict=True))
    return (
        f"Qt needs system libraries that are missing: {', '.join(missing)}. Install them with\n"
        f"  sudo apt install {debian}    (Debian, Ubuntu)\n"
        f"  sudo dnf install {fedora}    (Fedora)"
    )


def has_display() -> bool:
    return sys.platform != "linux" or any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    )


def no_display_advice() -> str:
    return (
        "There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Run it on a desktop, through "
        f"`ssh -X`, or under `xvfb-run` (package xvfb). {_WITHOUT_A_WINDOW}"
    )


def import_advice(error: ImportError) -> str:
    if isinstance(error, ModuleNotFoundError):
        return f"Qt is not installed ({error}). Install it with\n  pip install PySide6-Essentials"
    return _install_advice() or f"Qt cannot be loaded: {error}."


def platform_advice() -> str:
    """For when Qt has loaded, but cannot open a window."""
    names = ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
    given = ", ".join(f"{name}={os.environ[name]}" for name in names if os.environ.get(name))
    unreachable = f"Qt cannot open a window with {given or 'this system'}. Check that the display is running."
    return f"{_install_advice() or unreachable}\n{_WITHOUT_A_WINDOW}"


def prefer_a_display_but_do_without() -> None:
    """Qt takes the first platform of a list that starts."""
    wanted = os.environ.get("QT_QPA_PLATFORM")
    if sys.platform == "linux":
        screens = [
            name for name, key in (("wayland", "WAYLAND_DISPLAY"), ("xcb", "DISPLAY")) if os.environ.get(key)
        ]
        os.environ["QT_QPA_PLATFORM"] = ";".join([*([wanted] if wanted else screens), "offscreen"])
