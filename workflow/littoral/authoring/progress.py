"""Tells how far a long loop has come."""

import logging
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

logger = logging.getLogger(__name__)

Item = TypeVar("Item")
_SECONDS_BETWEEN_REPORTS = 2


def with_progress(items: Sequence[Item], name: str) -> Iterator[Item]:
    """Yield the items. While they take long, log lines such as "3 of 10 blocks"."""
    reported = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        if done < len(items) and time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            logger.info("%d of %d %s", done, len(items), name)
            reported = time.monotonic()
