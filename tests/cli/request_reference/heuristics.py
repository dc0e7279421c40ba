"""The heuristics, which propose a channel.

Each is given the occupancy, and the width that the request needs on each of its candidates, in their order. It returns
a free channel, or None. Ties go to the earlier path and then the lower slice, because min takes the first of equals.
"""
from functools import cache, partial

from .spectrum import Channel


def first_fit(gaps, width):
    return gaps[0].first


def last_fit(gaps, width):
    return gaps[-1].first + gaps[-1].width - width


def best_fit(gaps, width):
    return min(gaps, key=lambda gap: gap.width).first


def exact_fit(gaps, width):
    exact = [gap for gap in gaps if gap.width == width]
    return first_fit(exact or gaps, width)


def on_first_path_with_room(choose_slice, occupancy, width_of_path):
    """`choose_slice` is given the path's gaps that are wide enough, and returns the channel's first slice."""
    for path, width in width_of_path.items():
        if gaps := occupancy.fitting_gaps(path, width):
            return Channel(path, choose_slice(gaps, width), width)
    return None


def lowest_slice(occupancy, width_of_path):
    channels = [Channel(path, gap.first, width)
                for path, width in width_of_path.items() for gap in occupancy.fitting_gaps(path, width)]
    return min(channels, key=lambda channel: channel.first, default=None)


class Mscl:
    """Takes the channel that destroys the fewest windows, which are runs of 1 to `widest` free slices."""

    def __init__(self, candidates, widest):
        self.first_candidates = candidates.first_of_each_pair()
        self.widest = widest
        self._affected_by = cache(self._affected_by)
        self._windows = cache(self._windows)

    def __call__(self, occupancy, width_of_path):
        loss_of_channel = {}
        for path, width in width_of_path.items():
            free_sets = [occupancy.free_on(other) for other in self._affected_by(path)]
            for gap in occupancy.fitting_gaps(path, width):
                for first in range(gap.first, gap.first + gap.width - width + 1):
                    channel = Channel(path, first, width)
                    loss_of_channel[channel] = self._windows_lost(free_sets, channel.slices)
        return min(loss_of_channel, key=loss_of_channel.get, default=None)

    def _affected_by(self, path):
        """Returns the paths whose windows count, and can be destroyed by a channel on this one."""
        return {path} | {other for other in self.first_candidates if other.shares_spectrum_with(path)}

    def _windows_lost(self, free_sets, slices):
        return sum(self._windows(free) - self._windows(free & ~slices) for free in free_sets)

    def _windows(self, free):
        """A window starts at a slice if one that is a slice narrower starts both there and at the next slice."""
        count = 0
        starts = free
        for _ in range(self.widest):
            count += starts.bit_count()
            starts &= starts >> 1
        return count


SLICE_RULES = {
    'first-fit': first_fit,
    'last-fit': last_fit,
    'best-fit': best_fit,
    'exact-fit': exact_fit,
    'repack': first_fit,
    # Where an audited heuristic found no channel, first-fit must find none either.
    'random-fit': first_fit,
    'adaptive': first_fit,
}


def make_heuristic(case, formats, candidates):
    name = case.settings.heuristic
    if name == 'lowest-slice':
        return lowest_slice
    if name == 'mscl':
        largest = max(request.size for request in case.requests)
        return Mscl(candidates, formats.widest_possible(largest))
    return partial(on_first_path_with_room, SLICE_RULES[name])
