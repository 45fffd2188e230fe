"""The chart under the mouse and the keyboard. It reports what the user does, and changes nothing itself."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from fjsp_desktop.document.moves import MoveError
from fjsp_desktop.ui import theme
from fjsp_desktop.ui.gantt import axis
from fjsp_desktop.ui.gantt.drag import Drag, paint_drag
from fjsp_desktop.ui.gantt.easel import Easel, Emphasis
from fjsp_desktop.ui.gantt.painting import paint_chart
from fjsp_desktop.ui.gantt.scene import Scene
from fjsp_desktop.ui.gantt.spots import Spot, spot_at, spot_of
from fjsp_desktop.ui.gantt.viewport import Viewport

Key = Qt.Key
ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}
EDGE = 14
NUDGE = 8


class Canvas(Viewport):
    picked = Signal(Spot)
    activated = Signal(Spot)
    menu_requested = Signal(Spot, QPoint)
    dropped = Signal(Drag)
    refused = Signal(str)

    def __init__(self, describe: Callable[[Scene, Spot], str]) -> None:
        super().__init__()
        self.emphasis = Emphasis()
        self.drag: Drag | None = None
        self.locked = ""  # why nothing can be dragged at present
        self._describe = describe
        self._pressed: tuple[QPointF, Spot] | None = None
        self._pointer = QPointF()
        self._travelling = False
        self._edge_scroll = QTimer(self, interval=30)
        self._edge_scroll.timeout.connect(self._scroll_at_edge)
        self.viewport().setMouseTracking(True)
        self.setAccessibleName("Gantt chart")

    def show_scene(self, scene: Scene) -> None:
        if self.drag:
            self._let_go()
        super().show_scene(scene)

    def emphasise(self, emphasis: Emphasis) -> None:
        self.emphasis = emphasis
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.scene is None:
            return
        scene, emphasis = (self.drag.scene, self.drag.emphasis) if self.drag else (self.scene, self.emphasis)
        with QPainter(self.viewport()) as painter:
            easel = Easel(painter, scene, self.frame, theme.colours(), self.font(), emphasis)
            paint_chart(easel)
            if self.drag:
                paint_drag(easel, self.drag)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            words = "" if self.drag or not self.scene else self._describe(self.scene, self._spot(event.pos()))
            QToolTip.showText(event.globalPos(), words, self.viewport())
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.drag:
            self._let_go()
        elif event.button() != Qt.MouseButton.RightButton:
            grabs = event.button() == Qt.MouseButton.LeftButton
            self._pointer = event.position()
            self._pressed = (self._pointer, self._spot(self._pointer) if grabs else Spot())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            over_bar = self._spot(event.position()).operation is not None and not self.locked
            self.viewport().setCursor(
                Qt.CursorShape.OpenHandCursor if over_bar else Qt.CursorShape.ArrowCursor
            )
            return
        origin, spot = self._pressed
        if not self._travelling:
            if (event.position() - origin).manhattanLength() < QApplication.startDragDistance():
                return
            self._travelling = True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            if spot.operation is not None and self._pick_up(spot.operation):
                self._edge_scroll.start()
        step, self._pointer = self._pointer - event.position(), event.position()
        if self.drag:
            self._aim_at_pointer()
        else:
            self.pan(step.x(), step.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed and not self._travelling and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(self._pressed[1])
        self._drop()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.activated.emit(self._spot(event.position()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        spot, place, selected = self._spot(event.pos()), event.globalPos(), self.emphasis.operation
        if event.reason() == QContextMenuEvent.Reason.Keyboard and self.scene:
            spot = Spot() if selected is None else spot_of(self.scene, selected)
            if spot.row is not None and spot.moment is not None:
                self.reveal(spot.operation or 0)
                corner = QPoint(round(self.frame.x(spot.moment)), self.frame.y(spot.row + 1))
                place = self.viewport().mapToGlobal(corner)
        self.menu_requested.emit(spot, place)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._let_go()
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, keys, selected = Key(event.key()), event.modifiers(), self.emphasis.operation
        if self.scene is None:
            return
        if key in ARROWS:
            across, down = ARROWS[key]
            if keys & Qt.KeyboardModifier.AltModifier:
                self.pan(across * 80, down * self.frame.row_height)
            elif self.drag or keys & Qt.KeyboardModifier.ShiftModifier:
                self._nudge(self.scene, across, down)
            else:
                self._select_next(self.scene, across, down)
        elif key in (Key.Key_Return, Key.Key_Enter) and self.drag:
            self._drop()
        elif key in (Key.Key_Return, Key.Key_Enter) and selected is not None:
            self.activated.emit(spot_of(self.scene, selected))
        elif key == Key.Key_Escape and self.drag:
            self._let_go()
        elif key == Key.Key_Escape:
            self.picked.emit(Spot())
        else:
            super().keyPressEvent(event)

    def _spot(self, point: QPoint | QPointF) -> Spot:
        return spot_at(self.scene, self.frame, QPointF(point)) if self.scene else Spot()

    def _select_next(self, scene: Scene, across: int, down: int) -> None:
        selected = self.emphasis.operation
        if selected is None:
            from_the_top = range(self.frame.row(self.frame.header_height), len(scene.row_names))
            found = scene.nearest(from_the_top, max(self.frame.first, scene.now))
        else:
            found = scene.neighbour(selected, across, down)
        if found is not None:
            self.picked.emit(spot_of(scene, found))
            self.reveal(found)

    def _pick_up(self, operation: int) -> bool:
        assert self.scene is not None
        try:
            if self.locked:
                raise MoveError(self.locked)
            self.drag = Drag(self.scene, operation)
        except MoveError as error:
            self.refused.emit(str(error))
            return False
        self.keep_place()
        return True

    def _aim_at_pointer(self) -> None:
        if not (self.drag and self._pressed and self._pressed[1].moment is not None):
            return
        scene, frame = self.drag.origin, self.frame
        start = (
            scene.plan.start[self.drag.operation] + frame.moment(self._pointer.x()) - self._pressed[1].moment
        )
        row = min(max(frame.row(self._pointer.y()), 0), len(scene.row_names) - 1)
        self.drag.aim(self.drag.machine if scene.by_order else row, start, frame.scale)
        self.viewport().update()

    def _nudge(self, scene: Scene, across: int, down: int) -> None:
        """A drag by keyboard: one round step in time, or on to the next machine that can do it."""
        selected = self.emphasis.operation
        if self.drag is None and selected is not None:
            self._pick_up(selected)
        if drag := self.drag:
            machines = drag.machines
            place = machines.index(drag.machine) if drag.machine in machines else 0
            step = axis.snap_step(scene.timebase, self.frame.scale * NUDGE)
            drag.aim(machines[(place + down) % len(machines)], drag.start + across * step, self.frame.scale)
            row = int(scene.row_of[drag.operation]) if scene.by_order else drag.machine
            self.reveal_place(row, drag.start, drag.start)

    def _scroll_at_edge(self) -> None:
        inner, pointer = self.frame.plot.adjusted(EDGE, 0, -EDGE, -EDGE / 2), self._pointer
        across = min(pointer.x() - inner.left(), 0) + max(pointer.x() - inner.right(), 0)
        down = min(pointer.y() - inner.top(), 0) + max(pointer.y() - inner.bottom(), 0)
        if across or down:
            self.pan(max(-40, min(across, 40)), max(-20, min(down, 20)))
            self._aim_at_pointer()

    def _drop(self) -> None:
        drag = self.drag
        self._let_go()
        if drag and drag.refusal:
            self.refused.emit(drag.refusal)
        elif drag and drag.result:
            self.dropped.emit(drag)

    def _let_go(self) -> None:
        self.drag, self._pressed, self._travelling = None, None, False
        self._edge_scroll.stop()
        self.viewport().unsetCursor()
        self.viewport().update()
