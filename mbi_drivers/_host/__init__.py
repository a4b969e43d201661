"""The `mbi-drivers` command: the only part of the package that needs CPython."""


class CommandError(Exception):
    """A failure that the user can mend; printed as one message, with no traceback."""
