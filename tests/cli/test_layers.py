import re
import unittest

from harness import ROOT

# From the top, as docs/internals/architecture.md lists them.
LAYERS = ['api', 'study', 'setup', 'settings', 'flows', 'requests', 'formats', 'physics', 'spectrum', 'network',
          'simd', 'support']


class Layers(unittest.TestCase):
    def test_includes_run_down_and_neither_model_includes_the_other(self):
        kernel = ROOT / 'kernel/eonsim'
        edges = {(file.relative_to(kernel).parts[0], folder) for file in kernel.glob('*/**/*.*')
                 for folder in re.findall(r'#include "eonsim/(\w+)/', file.read_text())}
        self.assertIn(('study', 'requests'), edges)
        self.assertEqual([edge for edge in edges if LAYERS.index(edge[0]) > LAYERS.index(edge[1])], [])
        self.assertNotIn(('flows', 'requests'), edges)
