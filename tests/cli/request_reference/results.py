"""The sums of a run, and the columns that eonsim must print for them."""
from collections import Counter

from .admission import CAUSES


class Totals:
    """Sums over the requests after the warm-up."""

    def __init__(self, case, capacity):
        self.case = case
        self.capacity = capacity
        self.outcomes = Counter()
        self.size_of_outcome = Counter()
        self.gsnr_db = 0
        self.held_slices = 0
        self.working_slices = 0
        self.regenerators = 0
        self.dropped = 0
        self.time_down = 0
        self.time_held = 0

    def add_network(self, placements, occupancy):
        """Adds the network as an arrival finds it."""
        self.held_slices += occupancy.held_count()
        self.working_slices += sum(placement.channel.width * placement.channel.path.hops for placement in placements)
        self.regenerators += sum(placement.regenerators for placement in placements)

    def add_decision(self, request, decision):
        self.outcomes[decision.outcome] += 1
        self.size_of_outcome[decision.outcome] += request.size
        if decision.placement and decision.placement.gsnr_db is not None:
            self.gsnr_db += decision.placement.gsnr_db

    def add_departure(self, connection):
        self.dropped += connection.is_dropped
        self.time_down += connection.time_down
        self.time_held += connection.request.holding

    def columns(self):
        """Returns the value of each column that eonsim must print. None stands for an empty cell."""
        settings = self.case.settings
        counted = self.outcomes.total()
        carried = self.outcomes['carried']
        columns = {cause: self.outcomes[cause] / counted for cause in CAUSES}
        columns['blocking'] = 1 - carried / counted
        columns['bandwidth_blocking'] = 1 - self.size_of_outcome['carried'] / self.size_of_outcome.total()
        columns['spectrum_use'] = (self.held_slices / counted + self.capacity.reserved) / self.capacity.total
        columns['regenerators'] = self.regenerators / counted
        if settings.physics != 'reach':
            columns['gsnr_db'] = self.gsnr_db / carried if carried else None
        if self.case.outages or settings.protection != 'none':
            columns['dropped'] = self.dropped / carried if carried else 0
            columns['availability'] = 1 - float(self.time_down / self.time_held) if self.time_held else None
            backup_slices = self.held_slices - self.working_slices
            columns['overbuild'] = 0
            if settings.has_backups:
                columns['overbuild'] = backup_slices / self.working_slices if self.working_slices else None
        return columns
