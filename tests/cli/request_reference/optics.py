"""The formulas of docs/reference/physics.md, for the default fibre.

Units are SI. Each kind of noise is given as its share of the channel's own power, so that all kinds add up to 1 / GSNR.
"""
import math
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from .spectrum import locate, slice_range

SPEED_OF_LIGHT = 299792458
PLANCK = 6.62607015e-34

SLICE_HZ = 12.5e9
C_BAND_BOTTOM = 191.6e12
L_BAND_TOP = 191.1e12
WAVELENGTH = 1550e-9
REFERENCE_HZ = SPEED_OF_LIGHT / WAVELENGTH

LONGEST_SPAN = 100e3
NOISE_FIGURE = 10 ** (5.5 / 10)
ALPHA = 0.2e-3 * math.log(10) / 10
DISPERSION = 16.7e-6
DISPERSION_SLOPE = 67
EFFECTIVE_AREA = 83e-12
CORE_RADIUS = 4.2e-6
NONLINEAR_INDEX = 2.6e-20
RAMAN_SLOPE = 0.028e-15

BETA2 = -DISPERSION * WAVELENGTH ** 2 / (2 * math.pi * SPEED_OF_LIGHT)
BETA3 = ((WAVELENGTH / (2 * math.pi * SPEED_OF_LIGHT)) ** 2
         * (WAVELENGTH ** 2 * DISPERSION_SLOPE + 2 * WAVELENGTH * DISPERSION))


class TooClose(Exception):
    """A GSNR is so near a threshold that rounding decides, and the case proves nothing."""


def meets(gsnr_db, threshold_db, doubt_db):
    if abs(gsnr_db - threshold_db) < doubt_db:
        raise TooClose
    return gsnr_db > threshold_db


def gsnr_db_of(noise):
    return -10 * math.log10(noise)


class Carrier(NamedTuple):
    """The light of one channel, without its guard."""

    frequency: float
    bandwidth: float
    power: float


class Spans(NamedTuple):
    """The equal spans into which a link is cut."""

    count: int
    length: float
    effective_length: float


def spans_of(metres):
    count = math.ceil(metres / LONGEST_SPAN)
    length = metres / count
    return Spans(count, length, (1 - math.exp(-ALPHA * length)) / ALPHA)


def gamma_at(frequency):
    """Returns the nonlinear coefficient. Convention: the effective area follows the frequency as it does in GNPy."""
    inverse_area = 1 / EFFECTIVE_AREA + math.log(frequency / REFERENCE_HZ) / (math.pi * CORE_RADIUS ** 2)
    return 2 * math.pi * NONLINEAR_INDEX * frequency / SPEED_OF_LIGHT * inverse_area


def gaussian_noise(victim, other):
    """Returns the interference in one span without Raman scattering, over the square of its effective length."""
    distance = other.frequency - victim.frequency
    weight = 32 / 27 if distance else 16 / 27
    x = math.pi ** 2 * abs(BETA2) * victim.bandwidth / ALPHA
    overlap = math.asinh(x * (distance + other.bandwidth / 2)) - math.asinh(x * (distance - other.bandwidth / 2))
    scale = gamma_at(victim.frequency) ** 2 * ALPHA / (4 * math.pi * abs(BETA2))
    return scale * weight * (other.power / other.bandwidth) ** 2 * overlap


class RamanScattering:
    """The model of Semrau, Killey and Bayvel. The total power and its mean frequency are those of full load."""

    def __init__(self, full_load):
        self.full_load = full_load
        self.total_power = sum(carrier.power for carrier in full_load)
        self.centre = sum(carrier.frequency * carrier.power for carrier in full_load) / self.total_power

    def extra_gain(self, spans, carrier):
        """Returns the factor by which an amplifier undoes the tilt."""
        y = self.total_power * RAMAN_SLOPE * spans.effective_length
        tilted = sum(other.power * math.exp(y * (carrier.frequency - other.frequency)) for other in self.full_load)
        return tilted / self.total_power

    def interference(self, victim, other):
        """Returns the interference in one span."""
        gamma = gamma_at(REFERENCE_HZ)
        f_i = victim.frequency - REFERENCE_HZ
        f_k = other.frequency - REFERENCE_HZ
        if f_i == f_k:
            phi = 1.5 * math.pi ** 2 * (BETA2 + 2 * math.pi * BETA3 * f_i)
            scale = 4 * math.pi * gamma ** 2 * victim.power ** 2 / (27 * ALPHA * phi * victim.bandwidth ** 2)
            return scale * self._shape(math.asinh, victim, phi * victim.bandwidth ** 2 / (math.pi * ALPHA))
        phi = 2 * math.pi ** 2 * (f_k - f_i) * (BETA2 + math.pi * BETA3 * (f_i + f_k))
        scale = 32 * gamma ** 2 * other.power ** 2 / (81 * ALPHA * phi * other.bandwidth)
        return scale * self._shape(math.atan, other, phi * victim.bandwidth / ALPHA)

    def _shape(self, function, carrier, y):
        """This is the manual's F."""
        t = (2 - (carrier.frequency - self.centre) * self.total_power * RAMAN_SLOPE / ALPHA) ** 2
        return (t - 1) * function(y) + (4 - t) / 2 * function(y / 2)


def adjacent_cores(cores):
    """Returns each core's neighbours. Seven cores lie in a hexagon with the last in the middle; others are a bundle."""
    assert cores not in (12, 19), 'the reference lacks these layouts'
    if cores != 7:
        return [[] for _ in range(cores)]
    ring = [[(core - 1) % 6, (core + 1) % 6, 6] for core in range(6)]
    return ring + [list(range(6))]


class Light(NamedTuple):
    """Where a channel's light lies."""

    carrier: Carrier
    core: int
    slices: int  # These are numbered within the core.


class Optics:
    """The noise on the links of one case."""

    def __init__(self, case):
        self.settings = case.settings
        self.network = case.network
        self.neighbours = adjacent_cores(case.settings.cores)
        # Convention: at full load, each band is filled from its bottom with transponders of the narrowest format.
        # Only the whole ones among them are places at which a path is rated.
        slices = case.settings.slices
        narrowest = min(slices, *(format.slices for format in case.formats))
        self.full_load = [self._carrier(band, offset, min(narrowest, slices - offset))
                          for band in range(case.settings.band_count) for offset in range(0, slices, narrowest)]
        self.rated_places = [carrier for carrier in self.full_load if carrier.bandwidth == narrowest * SLICE_HZ]
        self.raman = RamanScattering(self.full_load) if case.settings.bands == 'C+L' else None
        # These depend on their arguments alone, and a run asks for the same values many times.
        self._light = cache(self._light)
        self._amplifier_noise = cache(self._amplifier_noise)
        self._interference = cache(self._interference)
        self._rated_noise = cache(self._rated_noise)

    def rated_gsnr_db(self, path):
        """Returns the GSNR that decides which formats work on a path, whatever is lit."""
        return gsnr_db_of(sum(self._rated_noise(self.network.link_of(arc).metres) for arc in path.arcs))

    def lights_by_spectrum(self, channels):
        lights = defaultdict(list)
        for channel in channels:
            for spectrum in channel.path.spectra:
                lights[spectrum].append(self._light(channel.first, channel.width))
        return lights

    def live_gsnr_db(self, channel, lights_by_spectrum):
        """Returns the GSNR of a channel among the given lights, which include its own."""
        own = self._light(channel.first, channel.width)
        noise = 0
        for arc, spectrum in zip(channel.path.arcs, channel.path.spectra):
            metres = self.network.link_of(arc).metres
            lights = lights_by_spectrum[spectrum]
            in_same_core = [light.carrier for light in lights if light.core == own.core]
            noise += self._amplifier_noise(metres, own.carrier)
            noise += self._nonlinear_noise(metres, own.carrier, in_same_core)
            noise += self._crosstalk(metres, self._lit_neighbours(own, lights))
        return gsnr_db_of(noise)

    def _rated_noise(self, metres):
        """Convention: a link is rated at the worst place of the band, or under live physics at the best."""
        if self.settings.physics == 'live':
            return min(self._amplifier_noise(metres, carrier) for carrier in self.rated_places)
        worst = max(self._amplifier_noise(metres, carrier) + self._nonlinear_noise(metres, carrier, self.full_load)
                    for carrier in self.rated_places)
        return worst + self._crosstalk(metres, max(len(cores) for cores in self.neighbours))

    def _carrier(self, band, offset, slices):
        bottom = L_BAND_TOP - self.settings.slices * SLICE_HZ if band else C_BAND_BOTTOM
        watts_per_slice = 10 ** (self.settings.launch_power / 10) / 1000
        return Carrier(bottom + (offset + slices / 2) * SLICE_HZ, slices * SLICE_HZ, slices * watts_per_slice)

    def _light(self, first, width):
        """The guard is dark, and lies above the light."""
        core, band, offset = locate(self.settings, first)
        lit = width - self.settings.guard
        return Light(self._carrier(band, offset, lit), core, slice_range(band * self.settings.slices + offset, lit))

    def _amplifier_noise(self, metres, carrier):
        spans = spans_of(metres)
        gain = math.exp(ALPHA * spans.length)
        if self.raman:
            gain *= self.raman.extra_gain(spans, carrier)
        return spans.count * NOISE_FIGURE * PLANCK * carrier.frequency * carrier.bandwidth * gain / carrier.power

    def _nonlinear_noise(self, metres, victim, carriers):
        spans = spans_of(metres)
        noise = spans.count * sum(self._interference(victim, other) for other in carriers)
        return noise if self.raman else noise * spans.effective_length ** 2

    def _interference(self, victim, other):
        return self.raman.interference(victim, other) if self.raman else gaussian_noise(victim, other)

    def _lit_neighbours(self, own, lights):
        """Counts the adjacent cores that are lit in the channel's worst slice."""
        beside = [light.slices for light in lights
                  if light.core in self.neighbours[own.core] and light.slices & own.slices]
        if not beside:
            return 0
        own_slices = [k for k in range(own.slices.bit_length()) if own.slices >> k & 1]
        return max(sum(slices >> k & 1 for slices in beside) for k in own_slices)

    def _crosstalk(self, metres, lit_neighbours):
        e = math.exp(-(lit_neighbours + 1) * self.settings.coupling * metres)
        return lit_neighbours * (1 - e) / (1 + lit_neighbours * e)
