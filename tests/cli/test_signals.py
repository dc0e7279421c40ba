"""An interrupted command dies of its signal, so that the shell knows to stop too."""
import os
import shlex
import signal
import subprocess
import time
from pathlib import Path

from harness import EONSIM, Case

ENDLESS = 'poisson --preset deeprmsa --requests 1e12 --replications 2 --threads 1'


class Signals(Case):
    def test_it_dies_of_the_signal_after_its_message(self):
        for number in signal.SIGINT, signal.SIGTERM:
            process = self.start_until(ENDLESS, number.name, 1)
            process.send_signal(number)
            self.assertIn('the same command resumes', process.stderr.read())
            self.assertEqual(process.wait(), -number)

    def test_ctrl_c_stops_a_loop_over_shards(self):
        loop = f'for k in 1 2; do {shlex.quote(EONSIM)} {ENDLESS} --shard $k/2 --out part-$k; done'
        # Tests that run in the background inherit an ignored SIGINT.
        with subprocess.Popen(['bash', '-c', loop], stderr=subprocess.DEVNULL, start_new_session=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as shell:
            try:
                while not Path('part-1/runs.csv').exists():
                    self.assertIsNone(shell.poll())
                    time.sleep(0.001)
                os.killpg(shell.pid, signal.SIGINT)  # as a terminal does
                self.assertEqual(shell.wait(60), -signal.SIGINT)
            finally:
                if shell.poll() is None:
                    os.killpg(shell.pid, signal.SIGKILL)
        self.assertFalse(Path('part-2').exists())
