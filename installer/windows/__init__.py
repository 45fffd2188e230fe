"""The Windows installer, made by Inno Setup."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from installer.product import APP, ICONS, RECIPES, VERSION


def packages(bundle: Path) -> list[Path]:
    target = bundle.with_name(f"{APP}-{VERSION}-setup.exe")
    values = [f"/DAppVersion={VERSION}", f"/DBundle={bundle}", f"/DIcons={ICONS}"]
    output = [f"/O{target.parent}", f"/F{target.stem}"]
    subprocess.run([_compiler(), "/Q", *values, *output, RECIPES / "windows" / "setup.iss"], check=True)
    return [target]


def _compiler() -> str:
    """Inno Setup does not put itself on the PATH."""
    folders = [os.environ.get(name, "") for name in ("ProgramFiles", "ProgramFiles(x86)")]
    folders.append(os.environ.get("LOCALAPPDATA", "") + "/Programs")
    installed = (str(path) for folder in folders for path in Path(folder).glob("Inno Setup */ISCC.exe"))
    return shutil.which("iscc") or next(installed, None) or sys.exit("Install Inno Setup 6.3 or later first.")
