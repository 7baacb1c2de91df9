"""`python -m mmsasp`."""

import sys

from mmsasp.cli import main

if __name__ == "__main__":
    sys.exit(main())
