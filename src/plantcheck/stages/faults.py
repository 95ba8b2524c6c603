"""An error as the one line that the terminal and the messages give."""

from plantcheck.errors import PlantcheckError


def describe(error: BaseException) -> str:
    if isinstance(error, PermissionError) and error.filename2:
        # A finished file could not be moved into its place, as on Windows while Excel has the old one open.
        return f"{error.filename2} cannot be replaced; close it if it is open, or name another"
    if isinstance(error, OSError):
        return f"{error.filename2 or error.filename}: {error.strerror}" if error.filename else str(error)
    return str(error) if isinstance(error, PlantcheckError) else f"{type(error).__name__}: {error}"
