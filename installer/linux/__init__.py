"""The Debian package and the portable archive."""

import platform
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

from installer.product import APP, COMMAND, ICONS, LICENCES, RECIPES, SUMMARY, VERSION

_MENU_ENTRY = RECIPES / "linux" / f"{APP}.desktop"
_CONTROL = """\
Package: {name}
Version: {version}
Architecture: {architecture}
Maintainer: The FJSP Desktop project
Installed-Size: {kilobytes}
Depends: libc6 (>= {glibc}), zlib1g, fontconfig-config
Section: misc
Priority: optional
Description: {summary}
 A production scheduler that searches for trade-offs between finishing early,
 machine load and due dates. It needs no Python and no network.
"""


def packages(bundle: Path) -> list[Path]:
    if not shutil.which("dpkg-deb"):
        print("There is no dpkg-deb here, so only the portable archive is made.")
        return [archive(bundle)]
    return [archive(bundle), deb(bundle)]


def archive(bundle: Path) -> Path:
    target = bundle.with_name(f"{APP}-{VERSION}-linux-{platform.machine()}.tar.gz")
    with tarfile.open(target, "w:gz", compresslevel=6) as tar:
        tar.add(bundle, APP, filter=_for_anyone)
        for extra in (_MENU_ENTRY, RECIPES / "linux" / "add-to-menu.sh"):
            tar.add(extra, f"{APP}/{extra.name}", filter=_for_anyone)
        tar.add(ICONS / "app.svg", f"{APP}/{APP}.svg", filter=_for_anyone)
    return target


def deb(bundle: Path) -> Path:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    target = bundle.with_name(f"{APP}_{VERSION}_{architecture}.deb")
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        _lay_out(bundle, root / "usr")
        size = sum(path.lstat().st_size for path in root.rglob("*"))
        control = _CONTROL.format(
            name=APP,
            version=VERSION,
            architecture=architecture,
            kilobytes=size // 1024,
            glibc=platform.libc_ver()[1],
            summary=SUMMARY,
        )
        _made_room_for(root / "DEBIAN" / "control").write_text(control, encoding="utf-8")
        subprocess.run(["chmod", "-R", "u=rwX,go=rX", root], check=True)
        subprocess.run(
            ["dpkg-deb", "--root-owner-group", "-Zgzip", "-z6", "--build", root, target], check=True
        )
    return target


def _lay_out(bundle: Path, usr: Path) -> None:
    shutil.copytree(bundle, usr / "lib" / APP, symlinks=True)
    for program in (APP, COMMAND):
        _made_room_for(usr / "bin" / program).symlink_to(f"../lib/{APP}/{program}")
    for source, place in (
        (_MENU_ENTRY, f"applications/{APP}.desktop"),
        (ICONS / "app.png", f"icons/hicolor/512x512/apps/{APP}.png"),
        (ICONS / "app.svg", f"icons/hicolor/scalable/apps/{APP}.svg"),
        (bundle / LICENCES, f"doc/{APP}/{LICENCES}"),
    ):
        shutil.copy(source, _made_room_for(usr / "share" / place))


def _made_room_for(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _for_anyone(member: tarfile.TarInfo) -> tarfile.TarInfo:
    """Whoever built it, and with whatever umask."""
    member.uid = member.gid = 0
    member.uname = member.gname = "root"
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    return member
