from pathlib import Path

from harness import SMALL, Case


class BadInput(Case):
    def test_bad_numbers_name_their_flag(self):
        for flag in ('replications', 'iterations', 'paths', 'load', 'slices', 'dcs', 'resolution', 'alpha', 'threads'):
            for value in ('0', '-1', 'nan', '1e999', '99999999999999999999', 'x'):
                self.refused(f'simulate --{flag} {value}', f'--{flag}')

    def test_other_bad_flags(self):
        for arguments, *words in [
            ('', 'command'),
            ('simulat', "'simulat'"),
            ('simulate --speed 9', '--speed'),
            ('simulate --load', '--load'),
            ('simulate --load 50,60', '--load', 'sweep'),
            ('simulate --policy best', '--policy', 'h/rand', 'lookahead'),
            ('simulate --dcs 29', '--dcs', '28'),
            ('simulate --dc-nodes Paris,Oz', '--dc-nodes', "'Oz'"),
            ('simulate --slices 4097', '--slices'),
            ('simulate --isa mmx', '--isa'),
            ('simulate --format xml', '--format'),
            ('simulate --network gone.gml', 'gone.gml'),
            ('simulate --traffic gone.csv', 'gone.csv'),
            ('compare --cities gone.csv', 'gone.csv'),
            ('paths --from Oz', '--from', "'Oz'"),
            ('forecast gone.csv', 'gone.csv'),
            ('sweep --load 60:50:1', '--load', 'backward'),
            ('sweep --load 50:60:0', '--load', 'step'),
            ('sweep --alpha 1:1e8:1 --policy all', '--alpha', 'limit'),
            ('sweep --shard 3/2', '--shard'),
            ('poisson --erlang 0', '--erlang'),
            ('poisson --widths 400', '--widths'),
            ('poisson --preset best', '--preset', 'deeprmsa'),
            ('simulate --erlang 5', '--erlang', 'eonsim poisson'),
            ('poisson --load=5', '--load', 'eonsim simulate'),
            ('poisson --rates 10,40 --rate-weights 1,-2', '--rate-weights', "'-2'"),
            ('poisson --rates 10,40 --rate-weights 1,2,3', '--rate-weights', '3 weights'),
            ('poisson --baseline speed=1', '--baseline'),
            ('poisson --link-slices', '--link-slices'),
            ('poisson --precision 0.1 --shard 1/2 --out d', '--precision', '--shard'),
            ('poisson --target-blocking 0.1 --erlang 1,2', '--target-blocking', '--erlang'),
            ('poisson --target-blocking 1e-9', '--target-blocking', '--requests'),
            ('reproduce', '--out'),
        ]:
            self.refused(arguments, *words)

    def test_bad_files_name_their_line(self):
        for arguments, text, *words in [
            ('network --network f', 'from,to,km\nA,B,ten\n', 'f:2', "'ten'"),
            ('sweep --config f', 'paths = 5\nspeed = 9\n', 'f:2', 'speed'),
            ('sweep --config f', '\nload = -5\n', 'f:2', '--load'),
            ('compare --tuned f', 'policy,alpha,beta_r,beta_t\nbest,1,1,1\n', 'f:2', "'best'"),
            ('simulate --traffic f', 'time,from,to,gbps\n1,Paris,Oz,1\n', 'f:2', "'Oz'"),
            ('simulate --routes f', 'nodes\nParis > Lyon\nParis > Oz\n', 'f:3', "'Oz'"),
            ('poisson --routes f', 'from,to,rank,nodes\nParis,Rome,1,Paris > Rome\n', 'f:2', 'no link'),
            ('poisson --routes f', 'from,to,rank,nodes\nParis,Rome,1,Paris > Lyon\n', 'f:2', 'ends'),
            ('poisson --routes f', '{"routes": [\n{"src": 0, "dst": 9, "paths": [[0, 99]]}]}', 'f:2', "'99'"),
            ('simulate --reserved f', 'from,to,first,count\nParis,Lyon,4,4\nParis,Lyon,0,5\n', 'f:3', 'line 2'),
            ('poisson --reserved f', 'from,to,first,count\nParis,Lyon,319,2\n', 'f:2', 'band'),
            ('poisson --reserved f', 'from,to,first,count\nParis,Rome,0,2\n', 'f:2', 'no link'),
            ('poisson --demands f', 'from,to,gbps\nParis,Rome,-1\n', 'f:2', "'-1'"),
            ('poisson --replay f', 'time,from,to,holding,gbps\n1,Paris,Rome,-1,5\n', 'f:2', 'holding'),
            ('poisson --replay f', 'time,from,to,holding,gbps\n2,Paris,Rome,1,5\n1,Paris,Rome,1,5\n', 'f:3', 'sort'),
            ('poisson --replay f', 'time,from,to,holding,gbps\n1,Paris,Oz,1,5\n', 'f:2', "'Oz'"),
        ]:
            Path('f').write_text(text)
            self.refused(arguments, *words)

    def test_a_failed_write_is_a_failure(self):
        with open('/dev/full', 'w') as full:
            for arguments in ('--help', f'simulate {SMALL}', 'paths --paths 1 --format csv'):
                self.assertIn('standard output', self.eonsim(arguments, status=1, stdout=full).stderr)
        self.assertIn('/dev/full', self.eonsim(f'simulate {SMALL} --trace /dev/full', status=1).stderr)
