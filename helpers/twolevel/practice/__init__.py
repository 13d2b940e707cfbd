"""The rounds of the practice notebook: plan, analyse, commit, and then see the truth.

A `Logbook` starts a `Round` and keeps its entries. A round's `commit` gives a `Verdict`, and the
logbook's `Tally` adds up the verdicts. The hidden processes are in `simulation/_process.py`.
"""

from ._logbook import WORKED_SEED, Logbook
from ._round import Round
from ._tally import Tally
from ._verdict import Verdict

__all__ = ["WORKED_SEED", "Logbook", "Round", "Tally", "Verdict"]
