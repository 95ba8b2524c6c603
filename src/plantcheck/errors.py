"""The errors that reach users. Each message is one line: the place, the cause and the remedy."""


class PlantcheckError(Exception):
    """The command could not do its work. The command line prints the message and exits 1."""


class InputError(PlantcheckError):
    """A file or a setting cannot be read. Trying again will not help."""


class TransientError(InputError):
    """An input is out of reach for now: a share not yet mounted, or a file still being written."""


class StoreError(PlantcheckError):
    """The store cannot be opened, read or written."""


class StoreBusyError(StoreError):
    """Another process holds the store open."""
