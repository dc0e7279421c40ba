"""The loop over a case's arrivals, departures, failures and repairs."""
import heapq
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple

from .admission import Admission
from .recovery import recover, switch_over
from .results import Totals
from .spectrum import Capacity
from .state import Connection, State


class Kind(IntEnum):
    """Events of one moment take place in this order."""

    DEPARTURE = 0
    FAILURE_OR_REPAIR = 1
    ARRIVAL = 2


class Event(NamedTuple):
    time: Decimal
    kind: Kind
    request_number: int | None = None


def scripted_events(case):
    """Returns the arrivals, and one event for all the failures and repairs of each moment."""
    changes = {outage.start for outage in case.outages}
    changes |= {outage.end for outage in case.outages if outage.end is not None}
    events = [Event(time, Kind.FAILURE_OR_REPAIR) for time in changes]
    events += [Event(request.time, Kind.ARRIVAL, number) for number, request in enumerate(case.requests)]
    return events


class Simulator:
    """Plays one case. An audited heuristic needs `traced_channels`: the channel of each request, or None."""

    def __init__(self, case, traced_channels=None):
        self.case = case
        self.settings = case.settings
        self.traced_channels = traced_channels
        self.state = State(Capacity(case))
        self.admission = Admission(case, self.state)
        self.events = sorted(scripted_events(case))
        self.connection_of_request = {}
        self.now = 0
        self.decisions = []
        self.totals = Totals(case, self.state.capacity)

    def run(self):
        """Fills `decisions`, which has one for each request, and `totals`. It goes on after the last arrival."""
        while self.events:
            event = heapq.heappop(self.events)
            self._advance_to(event.time)
            if event.kind == Kind.DEPARTURE:
                self._depart(event.request_number)
            elif event.kind == Kind.FAILURE_OR_REPAIR:
                self._update_cuts()
            else:
                self._arrive(event.request_number)

    def _advance_to(self, time):
        for connection in self.state.connections:
            if connection.is_down:
                connection.time_down += time - self.now
        self.now = time

    def _arrive(self, number):
        request = self.case.requests[number]
        occupancy = self.state.occupancy()
        placements = self.state.placements()
        if self.settings.is_audited:
            decision = self.admission.audit(request, occupancy, self.traced_channels[number])
        else:
            decision = self.admission.decide(request, occupancy)
        self.decisions.append(decision)
        if self.settings.heuristic == 'repack':
            # Convention: an arrival finds the other connections where it has moved them.
            occupancy = self.state.occupancy()
            placements = self.state.placements()
        if number >= self.settings.warm_up:
            self.totals.add_network(placements, occupancy)
            self.totals.add_decision(request, decision)
        if decision.placement:
            connection = Connection(request, decision.placement)
            self.connection_of_request[number] = connection
            self.state.connections.append(connection)
            heapq.heappush(self.events, Event(request.departure, Kind.DEPARTURE, number))

    def _depart(self, number):
        connection = self.connection_of_request.pop(number)
        self.state.connections.remove(connection)
        if number >= self.settings.warm_up:
            self.totals.add_departure(connection)
        if connection.is_on_backup and self.settings.resume:
            # Another connection may be waiting for the slices of this backup.
            switch_over(self.state)

    def _update_cuts(self):
        outages = [outage for outage in self.case.outages if outage.lasts_at(self.now)]
        self.state.cut_links = frozenset(number for number, link in enumerate(self.case.network.links)
                                         if any(outage.cuts(link) for outage in outages))
        recover(self.settings, self.state, self.admission)
