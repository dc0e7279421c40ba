"""Results as NumPy columns."""
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._settings import Model, Setup, text_of

Columns = dict[str, NDArray[Any]]


def column_of(kind: str, texts: Sequence[str]) -> NDArray[Any]:
    if kind == 'switch':
        return np.array([text == 'true' for text in texts])
    if kind != 'number':
        return np.array(texts, dtype=str)
    if all(text.isdigit() for text in texts):
        return np.array([int(text) for text in texts])
    return np.array([float(text or 'nan') for text in texts])


def baseline_text(baseline: str | Mapping[str, Any]) -> str:
    if isinstance(baseline, str):
        return baseline
    if len(baseline) != 1:
        raise ValueError(f'--baseline: it takes one setting, not {len(baseline)}')
    [(name, value)] = baseline.items()
    return f'{name}={text_of(value)}'


class Runs(dict[str, NDArray[Any]]):
    """A NumPy column for each setting and each result, with a row for each run: by setting, then by seed.

    It is a dict, so `pandas.DataFrame(runs)` takes it as it is.
    """

    def __init__(self, setup: Setup, outcomes: _core.Outcomes) -> None:
        self._model: Model = setup.model
        self._counts = outcomes.counts()
        self._varied = outcomes.varied
        self._baseline = outcomes.baseline()
        self._erlang_ci = outcomes.erlang_ci
        self._metrics = outcomes.names
        texts = outcomes.settings
        for flag, kind in self._model.kinds.items():
            if flag in texts:
                column = column_of(kind, [setup.labels.get(text, text) for text in texts[flag]])
                self[flag.replace('-', '_')] = np.repeat(column, self._counts)
        seeds = np.array(outcomes.seeds)
        self['seed'] = np.concatenate([seeds[:count] for count in self._counts])
        self.update(zip(self._metrics, np.ascontiguousarray(outcomes.results().T)))

    def summary(self, baseline: str | Mapping[str, Any] | None = None) -> Columns:
        """A row for each setting: those that vary, `replications`, and each result's mean and `_ci`.

        A `_ci` column is the half-width of the 95% interval, and NaN for a single run or an event that never
        happened. Runs whose result is NaN are left out of its mean. With a baseline, such as "policy=none", given here
        or to the study, `gain` is its bbp or blocking minus the row's, paired by seed.
        """
        ends = np.cumsum(self._counts)
        firsts = ends - self._counts
        varied = [flag for flag in self._model.kinds if flag in self._varied[0] or flag == 'erlang']
        rows: Columns = {name: self[name][firsts] for name in (flag.replace('-', '_') for flag in varied)}
        if self._erlang_ci:
            rows['erlang_ci'] = np.array(self._erlang_ci, dtype=float)
        rows['replications'] = np.array(self._counts)
        for metric in self._metrics:
            estimates = [_core.estimate(self._model.of_requests, metric, values.tolist())
                         for values in np.split(self[metric], ends[:-1])]
            rows[metric], rows[f'{metric}_ci'] = np.array(estimates).T
        if baseline is not None or self._baseline:
            first = np.split(self[self._metrics[0]], ends[:-1])
            gains = [(np.nan, np.nan) if partner is None else _core.gain(first[partner].tolist(), own.tolist())
                     for partner, own in zip(self._partners(baseline), first)]
            rows['gain'], rows['gain_ci'] = np.array(gains).T
        return rows

    def _partners(self, baseline: str | Mapping[str, Any] | None) -> list[int | None]:
        if baseline is None and self._baseline:
            return _core.partners(*self._baseline, self._varied)
        keyword, _, value = baseline_text(baseline or '').partition('=')
        flag = self._model.flag(keyword)
        known = {setting[flag] for setting in self._varied if flag in setting}
        if value not in known:
            value = _core.spelt(self._model.of_requests, flag, value)
        if value not in known:
            raise ValueError(f'--baseline: these runs do not compare {flag}={value} with another value; '
                             'give the baseline to the study, which then runs it too')
        return _core.partners(flag, value, self._varied)
