"""One page of a printout on the screen. Only that page is painted, so a long printout opens at once."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from fjsp_desktop.ui import theme
from fjsp_desktop.ui.printing.pages import DOTS_AN_INCH, Pages

BORDER = 12


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setMinimumSize(420, 300)
        self._pages: Pages | None = None
        self._page = 0

    def show_page(self, pages: Pages, page: int) -> None:
        self._pages, self._page = pages, page
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._pages is None:
            return
        layout = self._pages.layout
        paper = QRectF(layout.fullRectPixels(DOTS_AN_INCH))
        zoom = min((self.width() - 2 * BORDER) / paper.width(), (self.height() - 2 * BORDER) / paper.height())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours().border))
            painter.translate(QRectF(self.rect()).center() - paper.center() * zoom)
            painter.scale(zoom, zoom)
            painter.fillRect(paper, Qt.GlobalColor.white)
            painter.translate(layout.paintRectPixels(DOTS_AN_INCH).topLeft())
            self._pages.paint(painter, self._page)
