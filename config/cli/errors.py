"""How a command refuses."""

BAD_INPUT = 2


class CommandError(Exception):
    """Printed as one line, with no traceback."""

    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status
