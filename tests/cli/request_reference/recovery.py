"""What failures and repairs do to the connections."""


def recover(settings, state, admission):
    """Brings the connections up to date with the links that are cut."""
    if settings.protection == 'restore':
        restore(state, admission)
    else:
        switch_over(state)
    if not settings.resume:
        drop_those_down(state)


def restore(state, admission):
    """All connections that are hit let go first. Then all that are down try again, oldest first."""
    for connection in state.connections:
        if connection.placement and state.is_cut(connection.placement.channel):
            connection.placement = None
            connection.is_down = True
    for connection in state.connections:
        if connection.is_down and not connection.is_dropped:
            connection.placement = admission.decide(connection.request, state.occupancy()).placement
            connection.is_down = connection.placement is None


def switch_over(state):
    """Backups that are no longer of use are given up first. Then they are claimed, by the oldest connection first."""
    connections = [connection for connection in state.connections if not connection.is_dropped]
    for connection in connections:
        if not calls_for_backup(state, connection.placement):
            connection.is_on_backup = False
    for connection in connections:
        if not connection.is_on_backup and calls_for_backup(state, connection.placement):
            connection.is_on_backup = not is_claimed(state, connection.placement.backup)
        connection.is_down = state.is_cut(connection.placement.channel) and not connection.is_on_backup


def calls_for_backup(state, placement):
    return placement.backup is not None and state.is_cut(placement.channel) and not state.is_cut(placement.backup)


def is_claimed(state, backup):
    return any(other.is_on_backup and other.placement.backup.collides_with(backup) for other in state.connections)


def drop_those_down(state):
    """A dropped connection holds nothing, but stays in the list until its departure, because it counts as down."""
    for connection in state.connections:
        if connection.is_down:
            connection.placement = None
            connection.is_dropped = True
