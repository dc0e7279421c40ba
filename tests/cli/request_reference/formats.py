"""Which formats work on a path, and which of them a request takes."""
import math
from functools import cache

from .optics import meets

# Two programs may fill a band in slightly different ways, so a path's rated GSNR is only this certain.
RATING_DOUBT_DB = 0.01


def regenerators_needed(path, format):
    """Returns the regenerators that one transponder needs on the path."""
    return math.ceil(path.metres / (1000 * format.reach_km)) - 1


class Formats:
    """The rules on formats in one case. Of formats that tie, min and max take the first in the table."""

    def __init__(self, case, optics):
        self.case = case
        self.settings = case.settings
        self.table = case.formats
        self.optics = optics
        self.working_on = cache(self.working_on)
        self.choose = cache(self.choose)

    def working_on(self, path):
        if self.optics:
            gsnr_db = self.optics.rated_gsnr_db(path)
            return [format for format in self.table
                    if meets(gsnr_db, format.threshold_db + self.settings.margin, RATING_DOUBT_DB)]
        fewest = min(regenerators_needed(path, format) for format in self.table)
        if fewest > 0 and self.settings.no_regenerators:
            return []
        return [format for format in self.table if regenerators_needed(path, format) == fewest]

    def densest_on(self, path):
        return max(self.working_on(path), key=lambda format: format.gbps_per_slice)

    def choose(self, path, size):
        """Returns the format that a request of this size asks for first on the path."""
        if self.settings.physics == 'live':
            return self._narrowest_and_most_robust(self.working_on(path), size)
        if self.case.size_unit == 'slices':
            return self.densest_on(path)
        return min(self.working_on(path),
                   key=lambda format: (self.width(size, format), self.transponders(size, format)))

    def fall_back(self, size, tried):
        """Returns the format to try after a channel was too noisy, or None."""
        more_robust = [format for format in self.table if format.threshold_db < tried.threshold_db]
        return self._narrowest_and_most_robust(more_robust, size)

    def _narrowest_and_most_robust(self, formats, size):
        return min(formats, key=lambda format: (self.width(size, format), format.threshold_db), default=None)

    def transponders(self, size, format):
        return math.ceil(size / (format.slices if self.case.size_unit == 'slices' else format.gbps))

    def width(self, size, format):
        """Returns the slices of a request's channel, with the guard."""
        if self.case.size_unit == 'slices':
            return size + self.settings.guard
        return self.transponders(size, format) * format.slices + self.settings.guard

    def width_on(self, path, size):
        return self.width(size, self.choose(path, size))

    def widest_possible(self, size):
        """Returns the most slices that a request of this size can need on any conceivable path."""
        if self.optics:
            lowest = min(format.threshold_db for format in self.table)
            last_resorts = [format for format in self.table if format.threshold_db == lowest]
        else:
            longest = max(format.reach_km for format in self.table)
            last_resorts = [format for format in self.table if format.reach_km == longest]
        return min(self.width(size, format) for format in last_resorts)

    def regenerators(self, path, size):
        """Returns the regenerators that a request uses on the path. There are none where the GSNR decides."""
        if self.optics:
            return 0
        format = self.choose(path, size)
        return regenerators_needed(path, format) * self.transponders(size, format)
