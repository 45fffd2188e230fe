"""The files that were opened or saved last."""

import json
from pathlib import Path

from fjsp_desktop.ui import storage

LIMIT = 8


def paths() -> list[Path]:
    """The newest first. They are not looked for, because a network drive may take long to answer."""
    try:
        return [Path(name) for name in json.loads(str(storage.settings().value("recent", "[]")))]
    except (ValueError, TypeError):
        return []


def remember(path: Path) -> None:
    newest_first = [path, *(other for other in paths() if other != path)]
    storage.settings().setValue("recent", json.dumps([str(each) for each in newest_first[:LIMIT]]))


def folder() -> Path:
    """Where a file dialog starts."""
    return next((path.parent for path in paths()), Path.home())
