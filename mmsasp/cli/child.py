"""The process of one run of a sweep: the `mmsasp` command, tied to the life of the sweep that started it."""

import sys

from mmsasp.cli import command
from mmsasp.core.processes import die_with_parent

if __name__ == "__main__":
    die_with_parent(int(sys.argv.pop(1)))
    sys.exit(command())
