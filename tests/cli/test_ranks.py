import os
import shlex
from pathlib import Path

from harness import MPI_ENV, MPIRUN, SMALL, Case, needs_mpi, stored, untimed

SWEEP = f'sweep {SMALL} --policy none,rb/rand --alpha 20 --beta-r 0 --replications 3'


def ranks(script):
    """A launcher whose ranks run this shell script, with their number in $rank and their command in $@."""
    return [*MPIRUN, 'sh', '-c', f'rank=$OMPI_COMM_WORLD_RANK; {script}', 'sh']


@needs_mpi
class Ranks(Case):
    def test_ranks_give_the_rows_of_one_process(self):
        requests = 'poisson --preset deeprmsa --requests 500 --warm-up 500 --heuristic first-fit,last-fit'
        for arguments in (SWEEP, f'tune {SMALL} --alpha 10,20 --beta-r 0,0.1 --beta-t 0 --fresh-seeds 2',
                          requests, f'{requests} --target-blocking 0.05'):
            self.assertEqual(untimed(self.rows(arguments, launcher=MPIRUN, env=MPI_ENV)), untimed(self.rows(arguments)))

    def test_every_rank_has_a_part_in_the_rows(self):
        """So the test above fails if any rank computes wrongly. Here one does, as its sines are another library's."""
        for rank in (0, 1, 2):
            spoilt = ranks(f'[ $rank = {rank} ] && export WRONG_SINE=1 LD_PRELOAD=$FAULTS; exec "$@"')
            self.assertNotEqual(untimed(self.rows(SWEEP, launcher=spoilt, env=MPI_ENV)), untimed(self.rows(SWEEP)))

    def test_ranks_that_differ_end_the_job_and_store_nothing(self):
        for rank, reach in enumerate((900, 900, 800)):
            Path(str(rank)).mkdir()
            Path(f'{rank}/m.csv').write_text(f'gbps,slices,reach_km\n100,3,{reach}\n')
        folder = shlex.quote(os.path.abspath('d'))
        for script, words in [('exec "$@" --load 5$rank', '--load'), ('exec "$@" --shard $((rank + 1))/3', '--shard'),
                              ('cd $rank; exec "$@" --modulations m.csv', 'm.csv')]:
            done = self.eonsim(f'{SWEEP} --out {folder}', status=2, launcher=ranks(script), env=MPI_ENV)
            self.assertRegex(done.stderr, f'rank [12] .*{words}.*--no-mpi')
            self.assertFalse(Path('d').exists())

    def test_ranks_without_work_are_named(self):
        self.assertIn('only 2 of the 3 ranks',
                      self.eonsim(f'{SWEEP} --replications 2', launcher=MPIRUN, env=MPI_ENV).stderr)
        self.assertNotIn('ranks', self.eonsim(SWEEP, launcher=MPIRUN, env=MPI_ENV).stderr)

    def test_independent_tasks_run_under_one_launcher(self):
        self.eonsim(f'{SWEEP} --no-mpi', launcher=ranks('exec "$@" --load 5$rank --out d$rank'), env=MPI_ENV)
        self.eonsim(f'{SWEEP} --load 52 --out alone')
        self.assertEqual(stored('d2'), stored('alone'))

    def test_work_that_is_repeated_on_every_task_says_so(self):
        self.assertIn('whole work', self.eonsim(f'compare {SMALL}', launcher=MPIRUN, env=MPI_ENV).stderr)
        self.assertIn('whole work', self.eonsim(SWEEP, env={**os.environ, 'SLURM_STEP_NUM_TASKS': '4'}).stderr)
