"""Failures that the user can act on. Each is shown as one plain message, and has its own exit status."""


class TunaprepError(Exception):
    exit_status = 1


class InvariantError(TunaprepError):
    """A check on tunaprep's own work failed, which is a bug."""


class InputError(TunaprepError):
    """Bad input or settings. The message names the file, the place and the remedy."""

    exit_status = 2


class BusyError(TunaprepError):
    """Another process holds the warehouse."""

    exit_status = 3


class GateError(TunaprepError):
    """A run broke a limit in [gates], and was not published."""

    exit_status = 4
