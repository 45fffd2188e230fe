"""Files to and from a Document. The names here are the public interface."""

from fjsp_desktop.document.findings import InputError
from fjsp_desktop.formats.errors import ChangedOnDiskError, LossError, SaveError
from fjsp_desktop.formats.loading import load, read_problem
from fjsp_desktop.formats.writing.saving import losses, save

__all__ = [
    "ChangedOnDiskError",
    "InputError",
    "LossError",
    "SaveError",
    "load",
    "losses",
    "read_problem",
    "save",
]
