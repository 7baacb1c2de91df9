"""The `mmsasp` program, and `python -m mmsasp`."""

import gc
import sys


def command() -> int:
    """Run the command line in a process that ends with it. Looking for garbage would take a tenth of an easy run."""
    gc.set_threshold(100_000)
    from mmsasp.cli import main

    status = main()
    gc.freeze()
    return status


if __name__ == "__main__":
    sys.exit(command())
