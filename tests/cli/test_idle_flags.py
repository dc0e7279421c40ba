"""A flag that does nothing without another gets a notice, and only then."""
from harness import Case

FLOWS = '--network nsfnet --paths 1 --iterations 10 --t-start 2 --replications 1'
REQUESTS = 'poisson --network nsfnet --paths 1 --requests 100 --warm-up 0 --replications 1'


class IdleFlags(Case):
    def test_alone_it_gets_a_notice_and_with_its_partner_none(self):
        for command, flag, partner in (
                (f'simulate {FLOWS}', '--max-moves 3', '--allocator adaptive'),
                (f'compare {FLOWS} --policy rb/rand', '--iteration-hours 1', '--failure-rate 1'),
                (f'simulate {FLOWS}', '--repair 12', '--failure-rate 1'),
                (f'sweep {FLOWS}', '--alpha 2', '--policy none,rb/rand'),
                (f'sweep {FLOWS} --policy rb/rand', '--beta-t 0.1', '--baseline policy=tb/rand'),
                (f'sweep {FLOWS} --policy rb/rand', '--forecast perfect', '--policy all'),
                (REQUESTS, '--holding 5', '--failure-rate 1'), (REQUESTS, '--resume', '--failure-rate 1'),
                (f'{REQUESTS} --slices 8', '--max-requests 1e6', '--precision 1'),
                (REQUESTS, '--no-truncate', '--preset none,deeprmsa')):
            self.said(f'{command} {flag}', f'{flag.split()[0]} is not used without')
            self.said(f'{command} {flag} {partner}')

    def test_a_default_that_is_given_beside_what_replaces_it_gets_a_notice(self):
        self.said(f'{REQUESTS} --physics full-load --gamma 1 --area 83', '--area is not used with --gamma')
        self.refused(f'{REQUESTS} --physics full-load --gamma 1 --area 80', '--gamma', '--area')
