"""The one error that users are meant to see, and help for wording it."""

import errno
from collections.abc import Iterable
from difflib import get_close_matches

HOW_TO_RESUME = "Finished fits are kept: the same command goes on from here."
_DISK_FULL = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


class InputError(ValueError):
    """A fault in the user's config or data. The message names the place and the remedy."""


def listed(names: Iterable[object], most: int = 8) -> str:
    """Join names with commas, cutting a long list short."""
    texts = [str(name) for name in names]
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def nearest(name: object, valid: Iterable[str]) -> str:
    """A sentence offering the valid names that are closest to a wrong one."""
    by_case = {choice.casefold(): choice for choice in valid}
    close = get_close_matches(str(name).casefold(), by_case, n=3, cutoff=0.6)
    if close:
        return "Did you mean " + " or ".join(repr(by_case[choice]) for choice in close) + "?"
    return f"Choose from: {listed(by_case.values(), 14)}." if by_case else "None is allowed here."


def counted(number: float, noun: str) -> str:
    """A count with its noun: '1 row', '5,910 rows'."""
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def rounded(value: float) -> str:
    """An amount in a sentence: '0.123', '45.7', '12,346'."""
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.3g}"


def cause(error: BaseException) -> str:
    """An unexpected error in one line."""
    lines = str(error).strip().splitlines()
    return f"{type(error).__name__}: {lines[0][:400]}" if lines else type(error).__name__


def message_for(error: Exception) -> str:
    """What a user is told of any error, in place of a traceback."""
    if _is_written_for_users(error):
        return str(error)
    if isinstance(error, OSError) and error.errno in _DISK_FULL:
        return f"the disk is full. Free some space. {HOW_TO_RESUME}"
    if isinstance(error, OSError) and error.filename:
        remedy = "Check that the place exists and that you may write there."
        return f"{error.filename}: {error.strerror}. {remedy}"
    if isinstance(error, MemoryError):
        return f"out of memory. Try --jobs 1, or fewer rows. {HOW_TO_RESUME}"
    remedy = "This may be a bug; with the environment variable INSOLBENCH_DEBUG=1 it shows where."
    return f"{cause(error)}. {remedy}"


def _is_written_for_users(error: Exception) -> bool:
    """Our own errors are, and so is the plain ConnectionError that we raise."""
    is_ours = type(error).__module__.startswith("benchmark.")
    return is_ours or isinstance(error, InputError) or type(error) is ConnectionError
