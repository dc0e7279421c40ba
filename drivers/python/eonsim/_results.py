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

    It is a dict, so `pandas.DataFrame(runs)` takes it as it is. With `profile=True`, `runs.profile` has the columns of
    the table that --profile prints; otherwise it is None.
    """

    profile: Columns | None = None

    def __init__(self, setup: Setup, runs: _core.StudyRuns) -> None:
        self._model: Model = setup.model
        self._counts = runs.counts()
        self._varied = runs.varied
        self._baseline = runs.baseline()
        self._erlang_ci = runs.erlang_ci
        self._metrics = runs.names
        texts = runs.settings
        for flag, kind in self._model.kinds.items():
            if flag in texts:
                column = column_of(kind, [setup.labels.get(text, text) for text in texts[flag]])
                self[flag.replace('-', '_')] = np.repeat(column, self._counts)
        seeds = np.array(runs.seeds)
        self['seed'] = np.concatenate([seeds[:count] for count in self._counts])
        self.update(zip(self._metrics, np.ascontiguousarray(runs.results().T)))
        if runs.erlang_bound:
            self['erlang_bound'] = np.repeat(np.array(runs.erlang_bound, dtype=float), self._counts)
        if (profile := runs.profile()) is not None:
            self.profile = {name: np.array([setup.labels.get(cell, cell) for cell in cells])
                            for name, cells in profile.items()}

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
        summarise = _core.summarise_requests if self._model.of_requests else _core.summarise_flows
        table = np.column_stack([np.asarray(self[metric], dtype=float) for metric in self._metrics])
        estimates = np.array(summarise(self._metrics, table, self._counts))
        for column, metric in enumerate(self._metrics):
            rows[metric], rows[f'{metric}_ci'] = estimates[:, column].T
        if baseline is not None or self._baseline:
            by_seed = [values.tolist() for values in np.split(self[self._metrics[0]], ends[:-1])]
            gains = _core.baseline_gains(*self._chosen_baseline(baseline), self._varied, by_seed)
            rows['gain'], rows['gain_ci'] = np.array(gains).T
        if 'erlang_bound' in self:
            rows['erlang_bound'] = self['erlang_bound'][firsts]
        return rows

    def _chosen_baseline(self, baseline: str | Mapping[str, Any] | None) -> tuple[str, str]:
        """Its flag, and its value in the usual spelling."""
        if baseline is None and self._baseline:
            return self._baseline
        keyword, _, value = baseline_text(baseline or '').partition('=')
        flag = self._model.flag(keyword)
        known = {setting[flag] for setting in self._varied if flag in setting}
        if value not in known:
            value = _core.canonical(self._model.of_requests, flag, value)
        if value not in known:
            raise ValueError(f'--baseline: these runs do not compare {flag}={value} with another value; '
                             'give the baseline to the study, which then runs it too')
        return flag, value
