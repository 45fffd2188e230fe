"""The macOS disk image, which holds the app beside a link to Applications."""

import platform
import shutil
import subprocess
import tempfile
from pathlib import Path

from installer.product import APP, LICENCES, NAME, VERSION


def packages(bundle: Path) -> list[Path]:
    app = bundle.with_name(f"{NAME}.app")
    target = bundle.with_name(f"{APP}-{VERSION}-macos-{platform.machine()}.dmg")
    with tempfile.TemporaryDirectory() as folder:
        # ditto keeps the links and attributes that the app's signature covers.
        subprocess.run(["ditto", app, Path(folder, app.name)], check=True)
        shutil.copy(bundle / LICENCES, folder)
        Path(folder, "Applications").symlink_to("/Applications")
        options = ["-volname", NAME, "-srcfolder", folder, "-fs", "HFS+", "-format", "UDZO", "-ov"]
        subprocess.run(["hdiutil", "create", *options, target], check=True)
    return [target]
