import itertools

import gymnasium
import networkx
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import eonsim
from samples import FLOWS, REQUESTS, flags, results

RMSA, RELOCATION = 'eonsim/RMSA-v0', 'eonsim/Relocation-v0'
OPTIONS = [{}, dict(window=8), dict(observation='spectrum', holding=True), dict(widths='1:9', bidirectional=True)]


def episode(env, act, seed=None):
    env.reset(seed=seed)
    rewards = []
    while True:
        values, reward, terminated, truncated, info = env.step(act(env))
        assert values in env.observation_space and not terminated
        rewards.append(reward)
        if truncated:
            return rewards, info


def first_allowed(env):
    return env.action_masks().argmax()


@pytest.mark.parametrize('name, settings', [*((RMSA, REQUESTS | more) for more in OPTIONS), (RMSA, {}),
                                            (RELOCATION, FLOWS | dict(alpha=10)), (RELOCATION, {})])
def test_gymnasium_accepts_them(name, settings):
    check_env(gymnasium.make(name, **settings))


@pytest.mark.parametrize('more', OPTIONS)
def test_the_first_allowed_action_is_first_fit(more):
    rewards, info = episode(gymnasium.make(RMSA, **REQUESTS | more), first_allowed, seed=7)
    settings = {name: value for name, value in more.items() if name in ('widths', 'bidirectional')}
    assert results(info) == results(eonsim.poisson(**REQUESTS | settings, seed=7), 0)
    assert len(rewards) == 1500 and set(rewards) == {1, -1} and rewards.count(-1) / 1500 == info['blocking']


def test_a_plain_reset_goes_on_with_the_network_and_its_requests():
    env = gymnasium.make(RMSA, **REQUESTS, seed=3)
    episode(env, first_allowed)
    later = eonsim.poisson(**REQUESTS | dict(warm_up=2200), seed=3)
    assert results(episode(env, first_allowed)[1]) == results(later, 0)
    unseeded = [gymnasium.make(RMSA, **REQUESTS).reset()[0] for _ in range(2)]
    assert not np.array_equal(*unseeded)


@pytest.mark.parametrize('heuristic', ['lowest-slice', 'best-fit', 'last-fit'])
def test_suggestions_play_like_the_heuristic(heuristic):
    env = gymnasium.make(RMSA, **REQUESTS, heuristic=heuristic, window=1)
    info = episode(env, lambda env: env.suggest(heuristic), seed=1)[1]
    assert results(info) == results(eonsim.poisson(**REQUESTS, heuristic=heuristic), 0)


def test_a_suggestion_that_no_action_equals_gets_a_notice():
    env = gymnasium.make(RMSA, **REQUESTS)
    env.reset(seed=1)
    with pytest.warns(eonsim.Notice, match='window=1'):
        env.suggest('last-fit')


def ladder():
    graph = networkx.convert_node_labels_to_integers(networkx.ladder_graph(45))
    networkx.set_edge_attributes(graph, 100, 'km')
    return graph


@pytest.mark.parametrize('isa', ['scalar', 'auto'])
@pytest.mark.parametrize('slices, window, network', [(64, 64, 'nsfnet'), (100, 1, 'nsfnet'), (320, 70, 'euro28'),
                                                     (1100, 1100, 'nsfnet'), (130, 7, ladder())])
def test_observations_masks_and_actions_equal_a_count_slice_by_slice(isa, slices, window, network):
    settings = dict(network=network, slices=slices, widths='1:20', erlang=slices, paths=3, warm_up=slices * 2, isa=isa)
    env, run = gymnasium.make(RMSA, window=window, **settings), eonsim.PoissonRun(**settings)
    run.step(slices * 2)
    values, _ = env.reset(seed=1)
    dice = np.random.default_rng(slices)
    windows = -(-slices // window)
    for _ in range(150):
        request, taken = run.request, run.spectrum()
        expected = [(request.needs(0) - 1) / 8, *np.eye(request.nodes)[[request.source, request.target]].ravel()]
        channels = {}
        for path in range(request.paths):
            free, needs = ~taken[request.links(path)].any(axis=0), request.needs(path)
            runs = [list(group) for is_free, group in itertools.groupby(range(slices), free.__getitem__) if is_free]
            fits = [gap for gap in runs if len(gap) >= needs]
            expected += [2 * fits[0][0] / slices - 1, len(fits[0]) / 8 - 1] if fits else [-1, -1]
            expected += [(needs - 5.5) / 3.5, 2 * free.sum() / slices - 1, free.sum() / max(1, len(runs)) / 4 - 1]
            for first in (first for gap in fits for first in gap[:len(gap) - needs + 1]):
                channels.setdefault(path * windows + first // window, (path, first, needs))
        assert values == pytest.approx(expected, abs=1e-4)
        assert np.flatnonzero(env.action_masks()).tolist() == [*channels, 3 * windows]
        action = dice.choice([*channels, dice.integers(3 * windows + 1)])
        values, reward, *_ = env.step(action)
        assert reward == (1 if action in channels else -1)
        run.place(channels.get(action))
        assert np.array_equal(env.spectrum(), run.spectrum())


def test_requests_depend_on_no_action_and_holding_times_show_only_on_demand(command):
    command(f'poisson {flags(REQUESTS)} --trace trace.csv')
    holdings = np.genfromtxt('trace.csv', delimiter=',', names=True)['holding'][700:]
    plain = gymnasium.make(RMSA, **REQUESTS)
    other = gymnasium.make(RMSA, **REQUESTS, observation='spectrum', holding=True)
    ours, theirs = plain.reset(seed=1)[0], other.reset(seed=1)[0]
    assert ours.shape == (54,)
    for holding in holdings[:300]:
        assert ours[:29].tolist() == theirs[:29].tolist() and theirs[-1] == pytest.approx(holding / 300)
        assert theirs[29:-1].tolist() == other.spectrum().ravel().tolist()
        ours, theirs = plain.step(5)[0], other.step(0)[0]


def test_a_replayed_file_is_one_episode(command):
    [row] = command(f'poisson {flags(REQUESTS)} --trace trace.csv')
    env = gymnasium.make(RMSA, preset='deeprmsa', replay='trace.csv')
    assert [episode(env, first_allowed)[1]['blocking'] for _ in range(2)] == [float(row['blocking'])] * 2


@pytest.mark.parametrize('more', OPTIONS)
@pytest.mark.parametrize('count, threads', [(3, 1), (70, 2)])
def test_the_native_vector_equals_gymnasiums(count, threads, more):
    settings = REQUESTS | more | dict(requests=12)
    native = gymnasium.make_vec(RMSA, count, threads=threads, **settings)
    plain = gymnasium.make_vec(RMSA, count, vectorization_mode='sync', **settings)
    assert isinstance(native, eonsim.RMSAVectorEnv) and native.observation_space == plain.observation_space
    assert data_equivalence(native.reset(seed=5), plain.reset(seed=5), exact=True)
    plain.action_space.seed(1)
    for step in range(45):
        actions = plain.action_space.sample()
        assert data_equivalence(native.step(actions), plain.step(actions), exact=True)
        if step in (11, 30):
            chosen = np.arange(count) % 2 == 0
            resets = [envs.reset(options={'reset_mask': chosen}) for envs in (native, plain)]
            assert data_equivalence(*resets, exact=True)
        assert np.array_equal(native.action_masks(), plain.call('action_masks'))
        assert np.array_equal(native.suggest(), plain.call('suggest'))


def test_bad_actions_change_nothing():
    good = np.zeros(4, int)
    for make, action, bad_ones in [
            (lambda: gymnasium.make(RMSA, **REQUESTS), 0, [-1, 6, 2**70, 1.0, '1', None, [0], np.zeros(1, int), True]),
            (lambda: gymnasium.make(RELOCATION, **FLOWS, alpha=20), 0, [-1, 34, 0.5]),
            (lambda: gymnasium.make_vec(RMSA, 4, **REQUESTS), good,
             [[0, 0, 0, 6], [0, 0, 0, -1], good[:3], good[None], good * 1.0, good > 0, 0, np.full(4, 2**63, 'u8')])]:
        env, twin = make(), make()
        with pytest.raises(RuntimeError, match='reset'):
            env.step(action)
        env.reset(seed=1), twin.reset(seed=1)
        for bad in bad_ones:
            with pytest.raises((TypeError, ValueError)):
                env.step(bad)
        assert data_equivalence(env.step(action), twin.step(action), exact=True)


@pytest.mark.parametrize('name, bad', [(RMSA, dict(window=0)), (RMSA, dict(erlang=[1, 2])), (RMSA, dict(slices=0)),
                                       (RMSA, dict(observation='x')), (RMSA, dict(heuristic=print)),
                                       (RELOCATION, dict(iterations=50)), (RELOCATION, dict(policy=print))])
def test_bad_settings_are_refused(name, bad):
    with pytest.raises(ValueError):
        gymnasium.make(name, **bad)


@pytest.mark.parametrize('policy', ['none', 'rb/minr', 'h/rand', 'tb/maxt'])
def test_a_suggested_policy_plays_like_the_commands(policy):
    settings = FLOWS | dict(alpha=20, beta_r=0.01, beta_t=0.01)
    env = gymnasium.make(RELOCATION, **settings)

    def act(env):
        assert env.action_masks()[env.suggest(policy)]
        return env.suggest(policy)

    rewards, info = episode(env, act, seed=4)
    assert results(info) == results(eonsim.simulate(**settings, policy=policy, seed=4), 0)
    assert (info['relocations'] > 0) == (policy != 'none') and len(rewards) == 6
    start = eonsim.Run(**FLOWS, seed=4)
    start.step(19)
    assert 19 * start.metrics()['bbp'] - 20 * sum(rewards) == pytest.approx(120 * info['bbp'])


def test_a_relocation_shows_in_the_observation_and_the_mask():
    env = gymnasium.make(RELOCATION, **FLOWS, policy='rb/minr')
    values, _ = env.reset(seed=1)
    assert values[0] == pytest.approx(49 / 120) and values[1:29].reshape(2, 14).sum(axis=1) == pytest.approx([1, 1])
    action = first_allowed(env)
    values = env.step(action)[0]
    assert values[29:].sum() == 11 and values[29 + action] == 1 and not env.action_masks()[action]


@pytest.mark.parametrize('heuristic', ['exact-fit', 'random-fit', 'mscl', 'adaptive'])
def test_following_a_suggestion_gives_that_heuristic(heuristic):
    settings = {'preset': 'maskrsa', 'erlang': 200, 'requests': 700, 'warm_up': 0}
    env = gymnasium.make(RMSA, window=1, **settings)
    for seed in 3, 4:
        _, info = episode(env, lambda *_: env.suggest(heuristic), seed=seed)
        assert info['blocking'] == eonsim.poisson(heuristic=heuristic, seed=seed, **settings)['blocking'][0] > 0
    with pytest.raises(ValueError, match='repack moves'):
        env.suggest('repack')
