"""The operating system's usual reasons for a failure, as messages that can be translated."""

from tmmcalc.common.messages import Message, message_of

_KNOWN = (
    Message("No such file or directory"),
    Message("Permission denied"),
    Message("Access is denied"),
    Message("Operation not permitted"),
    Message("No space left on device"),
    Message("Disk quota exceeded"),
    Message("Is a directory"),
    Message("Not a directory"),
    Message("Directory not empty"),
    Message("File exists"),
    Message("File name too long"),
    Message("File too large"),
    Message("Read-only file system"),
    Message("Input/output error"),
    Message("Invalid argument"),
    Message("The process cannot access the file because it is being used by another process"),
    Message("Bad CPU type in executable"),
    Message("Exec format error"),
    Message("Address already in use"),
)


def reason_of(error: OSError) -> str:
    """Says why a call failed. A reason that is not known here stays in the system's own words."""
    if not error.strerror:
        return message_of(error)
    words = error.strerror.rstrip(".")
    return next((known for known in _KNOWN if known == words), words)
