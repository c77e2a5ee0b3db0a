"""Words errors, warnings and progress, and sends them to standard error and to logs."""

import logging
import shutil
import sys
import textwrap
from collections.abc import Iterable


def short_list(names: Iterable[str], most: int = 3) -> str:
    """Join the first `most` names with commas, and count the rest: "a, b, c and 4 more"."""
    listed = list(names)
    shown = ", ".join(listed[:most])
    if len(listed) <= most:
        return shown
    return f"{shown} and {len(listed) - most} more"


def fitted(message: str) -> str:
    """On a terminal, break a message's long lines between words, so that paths stay whole."""
    if not sys.stderr.isatty():
        return message
    width = shutil.get_terminal_size().columns
    wrapper = textwrap.TextWrapper(
        width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(map(wrapper.fill, message.splitlines()))


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return fitted(super().format(record))


def log_to(prefix: str, *handlers: logging.Handler) -> logging.Logger:
    """Send littoral's own messages, but not its libraries', to these handlers, after `prefix`."""
    logger = logging.getLogger("littoral")
    for handler in handlers:
        handler.setFormatter(_Formatter(f"{prefix}: %(message)s"))
    logger.handlers = list(handlers)
    logger.setLevel(logging.INFO)
    return logger
