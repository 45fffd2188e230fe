"""The manual, read offline in a window of its own."""

from PySide6.QtWidgets import QWidget

from fjsp_desktop.ui.help.window import ManualWindow

__all__ = ["show_manual"]


def show_manual(parent: QWidget, page: str = "") -> ManualWindow:
    """`page` is a file's name in docs/ without `.md`, and may end in `#heading`."""
    window = parent.findChild(ManualWindow) or ManualWindow(parent)
    if page:
        window.browser.go_to(page)
    window.show()
    window.raise_()
    window.activateWindow()
    return window
