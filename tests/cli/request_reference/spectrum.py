"""Slices, channels, and which of them are free.

A set of slices is an integer, whose bit k stands for slice k. A link numbers its slices core by core, C before L, with
one slice between each two bands that is never free.
"""
import re
from collections import defaultdict
from dataclasses import dataclass

from .network import Path


def slice_range(first, count):
    return ((1 << count) - 1) << first


@dataclass(frozen=True)
class Channel:
    """Adjacent slices on every link of a path. The width includes the guard."""

    path: Path
    first: int
    width: int

    @property
    def slices(self):
        return slice_range(self.first, self.width)

    def collides_with(self, other):
        return bool(self.slices & other.slices) and self.path.shares_spectrum_with(other.path)


@dataclass(frozen=True)
class Gap:
    """A run of free slices that cannot be made longer."""

    first: int
    width: int


def gaps_in(free):
    """Returns the gaps in a set of free slices, the lowest first."""
    lowest_first = f'{free:b}'[::-1]
    return [Gap(run.start(), len(run.group())) for run in re.finditer('1+', lowest_first)]


def slice_number(settings, core, band, offset):
    """Returns a link's number for the slice that lies at this offset within a band of a core."""
    return (core * settings.band_count + band) * (settings.slices + 1) + offset


def locate(settings, number):
    """Returns the core, the band and the offset of a link's slice."""
    bands_below, offset = divmod(number, settings.slices + 1)
    core, band = divmod(bands_below, settings.band_count)
    return core, band, offset


def in_every_band(settings, slices):
    """Repeats a set of slices in all bands of all cores."""
    return sum(slices << slice_number(settings, core, band, 0)
               for core in range(settings.cores) for band in range(settings.band_count))


class Capacity:
    """The slices that each spectrum has, and those of them that are not reserved."""

    def __init__(self, case):
        network = case.network
        self.usable = {}
        for arc in network.arcs:
            slices = slice_range(0, network.link_of(arc).slices)
            self.usable[network.spectrum_of(arc)] = in_every_band(case.settings, slices)
        self.total = sum(slices.bit_count() for slices in self.usable.values())
        for reservation in case.reservations:
            slices = slice_range(reservation.first, reservation.count)
            self.usable[network.spectrum_of(reservation.arc)] &= ~in_every_band(case.settings, slices)
        self.reserved = self.total - sum(slices.bit_count() for slices in self.usable.values())


class Occupancy:
    """The free slices at one moment. It is built anew for each decision, so nothing is ever released."""

    def __init__(self, capacity, cut_links, channels):
        self.capacity = capacity
        self.cut_links = cut_links
        self.held = defaultdict(int)
        for channel in channels:
            self.occupy(channel)

    def occupy(self, channel):
        slices = channel.slices
        for spectrum in channel.path.spectra:
            self.held[spectrum] |= slices

    def held_count(self):
        return sum(slices.bit_count() for slices in self.held.values())

    def free_in(self, spectrum):
        return self.capacity.usable[spectrum] & ~self.held[spectrum]

    def free_on(self, path):
        if path.crosses(self.cut_links):
            return 0
        free = self.free_in(path.spectra[0])
        for spectrum in path.spectra[1:]:
            free &= self.free_in(spectrum)
        return free

    def is_free(self, channel):
        return channel.slices & ~self.free_on(channel.path) == 0

    def fitting_gaps(self, path, width):
        return [gap for gap in gaps_in(self.free_on(path)) if gap.width >= width]

    def each_link_has_room(self, path, width):
        return all(any(gap.width >= width for gap in gaps_in(self.free_in(spectrum))) for spectrum in path.spectra)
