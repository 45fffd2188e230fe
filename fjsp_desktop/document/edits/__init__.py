"""What a user does to the input tables. Each edit takes a Document and gives another."""


class EditError(ValueError):
    """An edit that cannot be made. The message says why, in the user's terms."""
