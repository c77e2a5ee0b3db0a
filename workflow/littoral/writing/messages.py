"""Progress and warnings, which go to standard error and to logs."""

import logging


def log_to(prefix: str, *handlers: logging.Handler) -> logging.Logger:
    """Only littoral's own messages, not those of its libraries."""
    logger = logging.getLogger("littoral")
    for handler in handlers:
        handler.setFormatter(logging.Formatter(f"{prefix}: %(message)s"))
    logger.handlers = list(handlers)
    logger.setLevel(logging.INFO)
    return logger
