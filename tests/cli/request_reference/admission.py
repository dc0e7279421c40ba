"""Whether a request is carried, on which channel, and otherwise why not."""
from dataclasses import dataclass, replace

from .candidates import Candidates, disjoint_pairs
from .formats import Formats
from .heuristics import last_fit, make_heuristic, on_first_path_with_room
from .optics import Optics, meets
from .spectrum import Occupancy
from .state import Placement

CAUSES = ['no_path', 'full_link', 'fragmented', 'poor_signal']

# Two programs add the same noise in different orders, so a channel's GSNR is only this certain.
LIVE_DOUBT_DB = 2e-5


class IllegalChoice(Exception):
    """An audited heuristic took a channel that the rules forbid."""


@dataclass(frozen=True)
class Decision:
    outcome: str  # This is 'carried', or one of the causes.
    placement: Placement | None = None


class Admission:
    """Decides on requests in the present state. Only repacking changes that state."""

    def __init__(self, case, state):
        self.settings = case.settings
        self.state = state
        self.optics = None if case.settings.physics == 'reach' else Optics(case)
        self.formats = Formats(case, self.optics)
        self.candidates = Candidates(case, self.formats)
        self.heuristic = make_heuristic(case, self.formats, self.candidates)
        self.noise_has_objected = False  # to any channel of the present request

    def decide(self, request, occupancy):
        """Asks the heuristic until it proposes a channel that is admitted, or has none left to propose."""
        format_of_path = {path: self.formats.choose(path, request.size) for path in self._paths(request)}
        had_free_channel = False
        self.noise_has_objected = False
        while channel := self._propose(request, format_of_path, occupancy):
            had_free_channel = True
            format = format_of_path[channel.path]
            if placement := self._admit(request, channel, format, occupancy):
                return Decision('carried', placement)
            if fallback := self._fallback(request, channel, format):
                format_of_path[channel.path] = fallback
            else:
                del format_of_path[channel.path]
        if self.settings.heuristic == 'repack' and (placement := self._repack(request)):
            return Decision('carried', placement)
        return Decision(self._cause(request, occupancy, had_free_channel))

    def audit(self, request, occupancy, channel):
        """Follows an audited heuristic, which took this channel or None, as far as the rules allow."""
        if channel is None:
            return self._audit_loss(request, occupancy)
        if channel.path not in self._paths(request):
            raise IllegalChoice('its path is no candidate')
        if not occupancy.is_free(channel):
            raise IllegalChoice('it is not free')
        placement = self._admit(request, channel, self._format_of_width(request, channel), occupancy)
        if not placement:
            raise IllegalChoice('it may not be admitted')
        return Decision('carried', placement)

    def _audit_loss(self, request, occupancy):
        # Under live physics, the channels that the heuristic tried may have been noisier than those of first-fit.
        if self.settings.physics == 'live' and self.heuristic(occupancy, self._widths(request)):
            return Decision('poor_signal')
        return self.decide(request, occupancy)

    def _format_of_width(self, request, channel):
        format = self.formats.choose(channel.path, request.size)
        while format and self.formats.width(request.size, format) != channel.width:
            format = self.formats.fall_back(request.size, format) if self.settings.physics == 'live' else None
        if not format:
            raise IllegalChoice('it has the wrong width')
        return format

    def _paths(self, request):
        return self.candidates.during(request.pair, self.state.cut_links)

    def _widths(self, request):
        return {path: self.formats.width_on(path, request.size) for path in self._paths(request)}

    def _propose(self, request, format_of_path, occupancy):
        widths = {path: self.formats.width(request.size, format) for path, format in format_of_path.items()}
        return self.heuristic(occupancy, widths)

    def _admit(self, request, channel, format, occupancy):
        """Returns the placement on a free channel, or None if it lacks a backup or a clean signal."""
        if self.settings.physics == 'live':
            return self._admit_live(request, channel, format, occupancy)
        if not self.settings.has_backups:
            return self._placement(request, channel)
        backup = self._find_backup(request, channel.path, occupancy)
        return self._placement(request, channel, backup) if backup else None

    def _placement(self, request, channel, backup=None):
        return Placement(channel, backup,
                         regenerators=self.formats.regenerators(channel.path, request.size),
                         gsnr_db=self.optics.rated_gsnr_db(channel.path) if self.optics else None)

    def _find_backup(self, request, working_path, occupancy):
        if self.settings.protection == 'shared':
            occupancy = self.state.occupancy_for_shared_backup(working_path)
        widths = {path: width for path, width in self._widths(request).items() if path.is_disjoint_from(working_path)}
        return on_first_path_with_room(last_fit, occupancy, widths)

    def _admit_live(self, request, channel, format, occupancy):
        gsnr_db = self._live_gsnr_db(channel)
        if not self._works(format, gsnr_db) or not self._is_harmless([channel]):
            self.noise_has_objected = True
            return None
        placement = Placement(channel, gsnr_db=gsnr_db, threshold_db=format.threshold_db)
        return self._with_lit_backup(request, placement, occupancy) if self.settings.has_backups else placement

    def _with_lit_backup(self, request, placement, occupancy):
        """On each other candidate, tries last-fit in ever wider formats until one is clean enough itself."""
        working = placement.channel
        for path in self._paths(request):
            format = self.formats.choose(path, request.size) if path.is_disjoint_from(working.path) else None
            while format:
                backup = on_first_path_with_room(last_fit, occupancy, {path: self.formats.width(request.size, format)})
                if not backup:
                    break
                is_clean = self._works(format, self._live_gsnr_db(backup))
                if is_clean and self._is_harmless([working, backup]):
                    return replace(placement, backup=backup, backup_threshold_db=format.threshold_db)
                self.noise_has_objected = True
                format = None if is_clean else self.formats.fall_back(request.size, format)
        return None

    def _lit_channels(self):
        """Returns each working channel and each backup, with its threshold."""
        placements = self.state.placements()
        return ([(placement.channel, placement.threshold_db) for placement in placements]
                + [(placement.backup, placement.backup_threshold_db) for placement in placements if placement.backup])

    def _is_harmless(self, new_channels):
        lights = self._lights_with(new_channels)
        return all(meets(self.optics.live_gsnr_db(other, lights), threshold_db, LIVE_DOUBT_DB)
                   for other, threshold_db in self._lit_channels()
                   if any(other.path.shares_spectrum_with(channel.path) for channel in new_channels))

    def _live_gsnr_db(self, channel):
        return self.optics.live_gsnr_db(channel, self._lights_with([channel]))

    def _fallback(self, request, channel, format):
        """Returns the next format for the path of a refused channel. There is none unless that was itself too noisy."""
        if self.settings.physics != 'live':
            return None
        if self._works(format, self._live_gsnr_db(channel)):
            return None
        return self.formats.fall_back(request.size, format)

    def _lights_with(self, new_channels):
        return self.optics.lights_by_spectrum([channel for channel, _ in self._lit_channels()] + new_channels)

    def _works(self, format, gsnr_db):
        return meets(gsnr_db, format.threshold_db + self.settings.margin, LIVE_DOUBT_DB)

    def _repack(self, request):
        """Places all connections and the request anew. If all fit, it moves them, and returns the request's place."""
        if not self._paths(request):
            return None
        requests = [connection.request for connection in self.state.connections] + [request]
        widths = [self._widths(each) for each in requests]
        occupancy = Occupancy(self.state.capacity, self.state.cut_links, channels=[])
        placements = [None] * len(requests)
        for k in sorted(range(len(requests)), key=lambda k: slices_on_first_path(widths[k]), reverse=True):
            channel = self.heuristic(occupancy, widths[k])
            if not channel:
                return None
            occupancy.occupy(channel)
            placements[k] = self._placement(requests[k], channel)
        for connection, placement in zip(self.state.connections, placements):
            connection.placement = placement
        return placements[-1]

    def _cause(self, request, occupancy, had_free_channel):
        if self.candidates.all_too_noisy(request.pair):
            return 'poor_signal'
        # A candidate on which the request is wider than a band does not count.
        widths = {path: width for path, width in self._widths(request).items() if width <= self.settings.slices}
        if not widths:
            return 'no_path'
        if had_free_channel and self.settings.has_backups:
            if not disjoint_pairs(widths):
                return 'no_path'
            return 'poor_signal' if self.noise_has_objected else 'full_link'
        if had_free_channel:
            return 'poor_signal'
        if any(occupancy.each_link_has_room(path, width) for path, width in widths.items()):
            return 'fragmented'
        return 'full_link'


def slices_on_first_path(width_of_path):
    path, width = next(iter(width_of_path.items()))
    return path.hops * width
