"""Plain values that the kernel makes too."""
from typing import NamedTuple

from . import _core


class Channel(NamedTuple):
    """Slices first to first + width - 1, guard included, on the pair's candidate number `path`."""
    path: int
    first: int
    width: int


class Departure(NamedTuple):
    """A carried request that has ended. Its channel is free again."""
    routes: _core.Routes
    channel: Channel
    number: int
    time: float


class Notice(UserWarning):
    """Something that eonsim assumed about the inputs, or left out of them."""
