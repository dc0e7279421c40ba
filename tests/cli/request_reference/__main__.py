"""Compares eonsim, which $EONSIM names, with the reference on random cases. Exits with 1 if any differs."""
import argparse
import os
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from .comparison import differences
from .generator import draw_case
from .optics import TooClose


def judge(number):
    """Returns the verdict on a case. One that differs is reported, and its folder is kept."""
    case = draw_case(number)
    folder = Path(tempfile.mkdtemp(prefix=f'case-{number}-'))
    try:
        found = differences(case, folder)
    except TooClose:
        shutil.rmtree(folder)
        return 'too close'
    if not found:
        shutil.rmtree(folder)
        return 'agree'
    settings = case.settings
    print(f'case {number} ({settings.heuristic}, {settings.physics}, {settings.protection}) in {folder}')
    for difference in found[:3]:
        print(f'  {difference}', flush=True)
    return 'differ'


def main():
    parser = argparse.ArgumentParser(prog='python3 -m request_reference', description=__doc__)
    parser.add_argument('first', type=int, help='the number of the first case')
    parser.add_argument('count', type=int, help='how many cases to run')
    arguments = parser.parse_args()
    if not os.path.isfile(os.environ.get('EONSIM', '')):
        parser.error('set EONSIM to the path of the eonsim program')
    verdicts = Counter(judge(number) for number in range(arguments.first, arguments.first + arguments.count))
    print(f'{verdicts["agree"]} agree, {verdicts["differ"]} differ, '
          f'{verdicts["too close"]} are too close to a threshold')
    return 1 if verdicts['differ'] else 0


if __name__ == '__main__':
    sys.exit(main())
