"""Three searches for one type's maximin share. Each asks until the bounds `share.low` and `share.high` meet.

    mmsasp shares examples/offices.json --strategy examples/strategies.py:gallop --show-calls

strategies.toml compares them with the built-in ones.
"""


def gallop(share):
    """Double the step after a yes, and start again from 1 after a no. Few calls if the share is small."""
    step = 1
    while share.low < share.high:
        if share.ask(min(share.low + step, share.high)):
            step *= 2
        else:
            step = 1


def ascend(share):
    """Ask for one more than the best partition so far gives. Only the last call is a no."""
    while True:
        best = share.low
        if share.witnessed is not None:  # an oracle need not give partitions
            best = max(best, share.witnessed)
        if best == share.high or not share.ask(best + 1):
            return


def all_at_once(share):
    """Ask about every threshold in one round, so that no call waits for another.

    This is Theorem 4's regime: with small values, polynomially many parallel calls are enough.
    Each further bit of the values doubles the calls.
    """
    share.ask_all(range(share.low + 1, share.high + 1))
