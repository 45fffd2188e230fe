"""Things that several tests do in the window."""


def type_quantity(user, typed):
    """Into the first order's Quantity. Without a new line at the end, the cell stays open."""
    user.press("Ctrl+1")
    user.view.turn_to("Jobs")
    grid = user.view.grid
    user.click(grid.viewport(), grid.visualRect(grid.model().index(0, 2)).center())
    user.type(typed)


def quantity(document):
    return document.table("Jobs").records[0]["Quantity"]


def notice(user):
    banner = user.window.notice
    return banner.message.text() if banner.isVisible() else ""
