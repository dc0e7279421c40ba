FLOWS = dict(network='nsfnet', dcs=3, paths=2, slices=80, iterations=120, t_start=20)
REQUESTS = dict(preset='deeprmsa', requests=1500, warm_up=700, erlang=300)


def flags(settings):
    return ' '.join(f'--{name.replace("_", "-")} {value}' for name, value in settings.items())


def results(columns, row=None):
    """A run's results, or all runs', but for the time taken."""
    names = ['bbp', 'unserved', 'relocations', 'setups', 'blocking', 'bandwidth_blocking', 'spectrum_use', 'fragmented']
    found = {name: columns[name] if row is None else columns[name][row] for name in names if name in columns}
    assert len(found) == 4
    return {name: value.tolist() if hasattr(value, 'tolist') else value for name, value in found.items()}


def first_fit(request):
    for path in range(request.paths):
        if channel := request.first_fit(path, request.needs(path)):
            return channel
