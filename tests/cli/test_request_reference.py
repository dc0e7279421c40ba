"""The request model agrees with a plain simulator on seeded cases. The package request_reference describes them."""
import os
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from request_reference.admission import CAUSES, IllegalChoice
from request_reference.comparison import (OPTIONAL_COLUMNS, differences, result_differences, run_three_ways,
                                          trace_differences)
from request_reference.generator import FORMAT_TABLES, HEURISTICS, PHYSICS, PROTECTIONS, draw_case
from request_reference.optics import TooClose
from request_reference.simulator import Simulator
from request_reference.trace import TraceRow

# Case 129 is the first whose holding times are all zero.
CASE_NUMBERS = [*range(25 if 'EONSIM_SANITIZED' in os.environ else 90), 129]

ALWAYS_PRINTED = [*CAUSES, 'blocking', 'bandwidth_blocking', 'spectrum_use', 'regenerators']


def holds_nothing(case):
    return bool(case.requests) and all(request.holding == 0 for request in case.requests)


class Agreement(unittest.TestCase):
    def test_eonsim_agrees_on_cases_of_every_kind(self):
        compared = []
        for number in CASE_NUMBERS:
            case = draw_case(number)
            with self.subTest(f'python3 -m request_reference {number} 1'), tempfile.TemporaryDirectory() as folder:
                try:
                    found = differences(case, Path(folder))
                except TooClose:
                    continue
                compared.append(case)
                self.assertEqual(found, [])

        too_close = len(CASE_NUMBERS) - len(compared)
        self.assertLessEqual(too_close, len(CASE_NUMBERS) // 10)
        self.assertEqual({case.settings.heuristic for case in compared}, set(HEURISTICS))
        self.assertEqual({case.settings.physics for case in compared}, set(PHYSICS))
        self.assertEqual({case.settings.protection for case in compared if case.outages}, set(PROTECTIONS))
        self.assertIn(('live', 'dedicated'), {(case.settings.physics, case.settings.protection) for case in compared})
        self.assertEqual({tuple(case.modulations) for case in compared}, {tuple(table) for table in FORMAT_TABLES})
        self.assertTrue(any(case.outages and not case.requests for case in compared), 'no drawn requests meet outages')
        self.assertTrue(any(holds_nothing(case) for case in compared), 'no case has only holding times of zero')


def first_case_with_every_column():
    """Returns a case that the reference can play without a trace, and in which every column has a value."""
    for number in range(1000):
        case = draw_case(number)
        if case.requests and case.outages and case.settings.physics == 'full-load' and not case.settings.is_audited:
            simulator = Simulator(case)
            try:
                simulator.run()
            except TooClose:
                continue
            if None not in simulator.totals.columns().values():
                return case, simulator
    raise AssertionError('the generator draws no such case')


class Comparison(unittest.TestCase):
    """Agreement proves something only if the comparison notices a wrong answer."""

    @classmethod
    def setUpClass(cls):
        cls.case, simulator = first_case_with_every_column()
        cls.decisions = simulator.decisions
        cls.expected = simulator.totals.columns()
        with tempfile.TemporaryDirectory() as folder:
            cls.row = run_three_ways(cls.case, Path(folder))['without a trace']

    def assert_only_difference(self, column, row, expected):
        found = result_differences(row, expected)
        self.assertEqual(len(found), 1, found)
        self.assertTrue(found[0].startswith(column), found)

    def test_a_column_that_is_missing_empty_or_wrong_is_a_difference(self):
        self.assertEqual(result_differences(self.row, self.expected), [])
        for column in ALWAYS_PRINTED + OPTIONAL_COLUMNS:
            without = {name: cell for name, cell in self.row.items() if name != column}
            self.assert_only_difference(column, without, self.expected)
            for cell in ('', 'nan', str(float(self.row[column]) + 0.1)):
                self.assert_only_difference(column, {**self.row, column: cell}, self.expected)

    def test_a_column_that_should_be_absent_or_empty_is_a_difference(self):
        for column in OPTIONAL_COLUMNS:
            without = {name: value for name, value in self.expected.items() if name != column}
            self.assert_only_difference(column, self.row, without)
            self.assert_only_difference(column, self.row, {**self.expected, column: None})

    def test_a_request_on_another_channel_is_a_difference(self):
        request, decision = self.first_carried()
        channel = decision.placement.channel
        row = TraceRow(request, 'carried', channel, decision.placement.gsnr_db)
        self.assertEqual(trace_differences([row], [request], [decision]), [])
        for wrong in (replace(row, channel=replace(channel, first=channel.first + 1)),
                      replace(row, gsnr_db=row.gsnr_db + 0.1),
                      replace(row, request=replace(request, time=request.time + 1)),
                      TraceRow(request, 'full_link')):
            self.assertEqual(len(trace_differences([wrong], [request], [decision])), 1, wrong)

    def test_the_audit_refuses_a_channel_that_is_taken(self):
        request, decision = self.first_carried()
        long_request = replace(request, holding=1000)
        twice = replace(self.case, requests=[long_request, long_request], outages=[],
                        settings=replace(self.case.settings, heuristic='random-fit', protection='none'))
        with self.assertRaisesRegex(IllegalChoice, 'not free'):
            Simulator(twice, traced_channels=[decision.placement.channel] * 2).run()

    def first_carried(self):
        return next((request, decision) for request, decision in zip(self.case.requests, self.decisions)
                    if decision.placement)
