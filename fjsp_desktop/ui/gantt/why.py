"""The panel that answers "Why is this order late?"."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QToolButton, QVBoxLayout, QWidget

from fjsp_desktop.document.explanation import Explanation, roughly
from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.ui import theme
from fjsp_desktop.ui.gantt.easel import LEFT, RIGHT, resized
from fjsp_desktop.ui.icons import icon

PANEL_WIDTH = 340
LINE = 19


class WhyPanel(QFrame):
    closed = Signal()
    pointed = Signal(int)  # the operation that a sentence is about

    def __init__(self) -> None:
        super().__init__()
        theme.set_role(self, "side")
        self.setFixedWidth(PANEL_WIDTH)
        self.explanation: Explanation | None = None
        self.headline, self.verdict = theme.label(role="heading"), theme.label()
        self.shares = _Shares()
        self.reasons = QListWidget(wordWrap=True, accessibleName="Reasons")
        self.reasons.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.reasons.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.reasons.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.reasons.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.reasons.currentRowChanged.connect(self._point)
        self.close_button = QToolButton(icon=icon("close"), toolTip="Close", accessibleName="Close")
        self.close_button.clicked.connect(self.closed)
        self._lay_out()
        self.hide()

    def show_explanation(self, explanation: Explanation, timebase: Timebase) -> None:
        if explanation != self.explanation:
            self.explanation = None
            self.headline.setText(explanation.headline)
            self.verdict.setText(explanation.verdict)
            self.shares.show_shares(
                [(name, ticks, roughly(timebase, ticks)) for name, ticks in explanation.shares]
            )
            self.reasons.clear()
            self.reasons.addItems([f"{n}.  {reason.text}" for n, reason in enumerate(explanation.reasons, 1)])
            self.explanation = explanation
        self.show()

    def _point(self, row: int) -> None:
        if self.explanation and row >= 0:
            self.pointed.emit(self.explanation.reasons[row].operations[0])

    def _lay_out(self) -> None:
        title = QHBoxLayout()
        title.addWidget(self.headline, stretch=1)
        title.addWidget(self.close_button, alignment=Qt.AlignmentFlag.AlignTop)
        head = QVBoxLayout(spacing=6)
        head.setContentsMargins(10, 0, 8, 0)
        head.addLayout(title)
        head.addWidget(self.verdict)
        head.addSpacing(2)
        head.addWidget(self.shares)
        head.addSpacing(2)
        head.addWidget(theme.label("What decides its end, from the last step back", "caption"))
        for words in (self.headline, self.verdict):
            words.setWordWrap(True)
        layout = QVBoxLayout(self, spacing=4)
        layout.setContentsMargins(4, 8, 2, 0)
        layout.addLayout(head)
        layout.addWidget(self.reasons, stretch=1)


class _Shares(QWidget):
    """Where the time goes, as a bar for each cause."""

    def __init__(self) -> None:
        super().__init__()
        self._shares: list[tuple[str, int, str]] = []
        self.setAccessibleName("Where the time goes")

    def show_shares(self, shares: list[tuple[str, int, str]]) -> None:
        self._shares = shares
        self.setFixedHeight(LINE * len(shares))
        self.setAccessibleDescription(", ".join(f"{name} {words}" for name, _, words in shares))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setFont(resized(self.font(), 0.92))
            for place, (name, ticks, words) in enumerate(self._shares):
                line = QRectF(0, place * LINE, self.width(), LINE - 2)
                bar = QRectF(line.topLeft(), line.size())
                bar.setWidth(max(2, line.width() * ticks / self._shares[0][1]))
                painter.fillRect(bar, QColor(colours.accent_soft))
                painter.setPen(QColor(colours.text))
                painter.drawText(line.adjusted(5, 0, 0, 0), LEFT, name)
                painter.drawText(line.adjusted(0, 0, -5, 0), RIGHT, words)
