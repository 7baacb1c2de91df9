"""`python -m mmsasp`."""

import sys

from mmsasp.cli import command

if __name__ == "__main__":
    sys.exit(command())
