"""Budgets, weights and chances, chosen for speed. None of them can change an answer, only when or whether it comes.

Amounts of work are in the units of `meter`, about microseconds. Chances are between 0 and 1.
"""

MILLISECOND = 1000
MEGABYTE = 2**20

# Turns
STEP = 1 * MILLISECOND  # between two pauses of an algorithm
TURN = 20 * MILLISECOND  # of a worker, before it reports back
TURN_PARTS = 8  # a turn is longer by one part in so many of the work on its question so far
LONGEST_TURN = 150 * MILLISECOND
POLL_MILLISECONDS = 50  # the longest wait for a worker, between two looks at the clock
GARBAGE_THRESHOLD = 500_000  # in a worker; its large tables hold no cycles, so looking for them often is wasted

# The race of `auto`. A method's weight is its share of the time; its delay is the start that the others get.
THIN_WIDTH = 3  # up to this width, the tables usually win
THIN_TABLES_WEIGHT = 4
WIDE_TABLES_WEIGHT = 0.5
MOST_WIDTH_AND_TYPES = 6  # past this sum, the tables do not race
COVER_WEIGHT = 6
MIXED_COVER_WEIGHT = 1  # with values of both signs, a set may grow far past its window and come back
COVER_GOODS_PER_BUNDLE = 22  # past this, the bundles are too many to list
PRICES_RACING_GOODS = 25  # for agents who differ; it sees at once that they need more goods than there are
PRICES_DELAY = 200 * MILLISECOND
PEEL_WEIGHT = 2
PEEL_DELAY = 15 * MILLISECOND
ASP_WEIGHT = 0.7
ASP_DELAY = 50 * MILLISECOND
ASP_DELAY_PER_RULE = 2
ASP_RACING_RULES = 1_000_000  # a larger program is grounded only once all other methods have given up
MOST_WINS_COUNTED = 2  # each earlier win doubles a method's weight
TELLING_WIN = 200 * MILLISECOND  # a quicker answer from clingo was luck
SECOND_SEARCH_WEIGHT = 0.5
SECOND_SEARCH_DELAY = 300 * MILLISECOND
SECOND_SEARCH_RESTART = 300 * MILLISECOND  # in vain, before it starts anew; each next time it waits longer
LAST_SEARCH = 60_000 * MILLISECOND  # once no exact method is left

# The strategy `fast`. Its patience is the work that local search may spend in vain before the oracle is asked.
PATIENCE = 2 * MILLISECOND
PATIENCE_PER_GOOD = 333  # while the graph is small
PATIENCE_LARGE = 60 * MILLISECOND  # once this and the next give less
PATIENCE_PER_GOOD_LARGE = 20
WARM_UP_AFTER = 4 * MILLISECOND  # of search, the oracle's first worker starts
POLISH_DIVISOR = 4  # after a "yes", the patience is so many times less
FIRST_TRY = 3  # the patience of `allocate` with the first upper bounds is so many times more
FIRST_DROP_PARTS = 8  # the first question lies one part in so many of the gap below the upper bound
FIRST_DROP_PARTS_IF_COMPLETE = 32
FEW_GOODS = 30  # up to so many, or the next so many in a bundle, the first question is whether the search has the share
SMALL_BUNDLE = 4
DROP_GROWTH = ((60 * MILLISECOND, 50), (1000 * MILLISECOND, 25), (float("inf"), 15))  # in tenths, by the last work
FIRST_PATIENCE_WITH_ORACLE = 1500 * MILLISECOND  # before a question of `auto` is put off for an easier one
PATIENCE_PER_WORK = 2  # or so many times the work of an earlier answer
NARROW_GAP = 8  # within which no question is put off
STEADY_PATIENCE = 6  # so many times more while `cover` is at work
HARD_ZONE_PARTS = 3  # once what is left on each side is this small a part of the gap, the patience triples
SPARE_TYPES = 2  # that have a process and wait for a turn
TYPE_TURN_SECONDS = 0.05

# The end of a run that meets its limit
LAST_ALLOCATION_SECONDS = 0.25
LAST_ALLOCATION_WORK = 150 * MILLISECOND
ARGUMENT_SECONDS = 1  # that certify has at least, for the proofs that need no file
FINISHING_SECONDS_PER_VALUE = 2e-6  # to name, check and print the partitions
FINISHING_SECONDS_PER_AGENT = 1e-5

# Solvers
MOST_EMPTY_BUNDLES = 25_000_000  # in all types' partitions together; each takes 16 bytes by the end of a run
FIRST_CONFLICTS = 1000  # of a solver's first slice
SLICE_GROWTH = 1.5
MOST_CLINGO_THREADS = 8
ASSIGN_OPTIONS = ("--save-progress=1",)  # keeping the signs across backjumps finds roomy partitions far sooner
SMALL_WATCHDOG = 600_000  # up to this many clauses, watchdogs repay their size by propagating better than adders
RESTART_CLAUSES = 5_000_000  # each threshold leaves its BDD behind, so a solver that has grown so large is replaced

# The tables of `treewidth`
BEAMS = (3, 30, 300)  # rows kept per key in the narrow passes, which often find a "yes" early
LIGHT_WIDTH = 2  # up to this width and the next threshold, a full pass costs hardly more than a narrow one
LIGHT_THRESHOLD = 200
ROWS_COMPARED_IN_PAIRS = 24  # more rows are compared by bit masks
ROWS_PER_BATCH = 4096  # those masks take quadratic space
RACING_TABLE_MEMORY = 400 * MEGABYTE
TABLE_MEMORY = 4096 * MEGABYTE  # when it runs alone; at most a quarter of the machine's

# `cycle`, `cover` and `peel`
MOST_CYCLE_STATES = 2_000_000
MOST_MASK_BITS = 10_000  # goods of a graph whose bundles are listed; its masks take quadratic space
MOST_LISTED = 400_000  # bundles of one type
MOST_CANDIDATES = 500_000  # bundles of all types
MOST_RELAXED_LISTED = 5_000_000  # bundles of one type, if the relaxation may drop most of them
MOST_LISTING_WORK = 8000 * MILLISECOND  # by its estimate
LISTING_SAMPLE = 1500  # sets per level behind that estimate
MOST_WIDENING = 15  # times the window that was asked for
BATCH_WORDS = 16_000  # of the sets that grow together
MOST_FILTERED_GOODS = 1000
FILTERED_CELLS = 4_000_000  # goods times sets, at a time
MOST_TABLED_SUMS = 2**21 + 1  # of either half of a complete graph's goods
MOST_TRIED_IN_TURN = 1024  # subsets of the goods that fit in neither half
TABLE_MARGIN_PARTS = 64  # the halves reach past the window by one part in so many, to serve the next one too
IMPROVEMENT_PARTS = 4  # each try to better a witness gets one part in so many of the work that found it
MOST_REMEMBERED = 1_500_000  # refuted states
BLEND_BITS = 8  # of precision, where several types' values are blended into one
PEEL_GLANCE = 100  # steps of growth before a diagram is built, in case the weightiest good has few bundles
PEEL_DIAGRAM_WORK = 400 * MILLISECOND
PEEL_CUTS = 100_000
PEEL_ROOMY = 13  # goods per bundle from which local search joins in
PEEL_SEARCH_EVERY = 10  # steps of growth
PEEL_FIRST_EFFORT = 80 * MILLISECOND  # for a roomy rest
PEEL_EFFORT_GROWTH = 1.6
DIVE_SLACK_PARTS = 5000  # a dive is tried if the slack is less than one part in so many of the threshold
DIVE_WORK = 1200 * MILLISECOND
DIVE_SHARES = {3: 0.25, 4: 0.9}  # of all work, by the number of bundles
DIVE_SAMPLE = 4000  # growing sets
LEVELS_BETWEEN_THINNINGS = 3
DIVE_BREADTH = 12  # bundles at each level
DIVE_SUMS = 1024  # per node of the diagram that splits the last two bundles
PIVOTS_TRIED = 8  # the weightiest goods, whose bundles may be listed
PIVOT_SAMPLE = 200  # sets per level, behind the estimate of such a list
FEW_OPTIONS = 12  # a good with no more bundles is the pivot without further search
WORK_PER_OPTION = 3 * MILLISECOND  # a better pivot may cost so much for each bundle of the best so far
MOST_OPTIONS = 300_000
FILTERED_OPTIONS = 60  # from so many, the waste of a pivot's bundles is found in arrays

# The linear relaxation
RELAXED_BUNDLES = 3000  # from so many, it is tried
MOST_RELAXED_GOODS = 600
RELAXATION_MUST_DROP_TO = 0.9  # of the bundles, or the goods' own values are kept as weights
RELAXATION_BITS = 40
SIFTED_PER_GOOD = 6  # columns that join in each round
MOST_SIFTINGS = 25
SIFTING_TOLERANCE = 1e-7
MOST_PRICED_CELLS = 20_000_000  # goods times the threshold
MOST_PRICINGS = 30
PRICED_PER_GOOD = 40  # bundles that join in each round
PRICING_TOLERANCE = 1e-6
MOST_PRICED = 40_000  # bundles in the end; any others are left out
MOST_INTERIOR_STEPS = 40

# Objectives, and the method `prices`
MOST_LEXIMIN_CASES = 4
MOST_LEXIMIN_SUSPECTS = 12  # for more, it is not asked whether one of them must be the worst off
TANGENT_BITS = 10  # of precision in the factors of a tangent
MOST_CONNECTED_SETS = 5_000_000
MOST_OFFERS = 20_000_000  # sets times agents who differ
OFFERS_SIFTED = 100  # for each of those agents, in each round
MOST_OFFER_SIFTINGS = 40
SUMMED_AT_ONCE = 65_536
DEAREST_GOOD = 8  # times the range of an agent's scores
BUDGET_HALVINGS = 10
BATCH_SECONDS = 0.05  # for which `enumerate` collects models before it passes them on

# Decision diagrams of splits
MOST_STORED_SUMS = 4_000_000
GOODS_PER_ORDER = 24  # one more order of the goods is tried for so many of them
EARLY_PAIRINGS = (40, 400, 4000)  # where cuts abound, a few of them hold a pair

# Certificates. The provers race as the methods do.
PROVER_FAVOUR = 4  # the weight of the prover whose method found the answer
GROWTH_WEIGHT = 0.5
GROWTH_PIVOT_GOODS = 30  # from so many, a lemma grows from the good with the cheapest bundles
CLAUSAL_WEIGHT = 0.5
CLAUSAL_DELAY = 1000 * MILLISECOND  # its proofs are the largest, and the slowest to check

# Local search
FIRST_PARTITION_STEPS = 40  # of bisection on a spanning forest
FIRST_PARTITION_BITS = 7  # of precision, at which it stops
MOST_MATCHED = 500  # agents; matching is cubic at worst
LARGEST_TEAM = 8  # bundles that are partitioned anew together
LARGEST_SWEEP = 32
SWEEP_WORK = 50 * MILLISECOND  # sweeps get this, and one part in the next of all work
SWEEP_PARTS = 8
SWEEP_STEPS = 12
LARGE_BUNDLE = 30  # goods; from so many, whole regions shift between bundles, and sweeps take in all of them
BAR_PARTS = 6  # the bar that the search aims at lies one part in so many of the room above the worst bundle
MOST_ROOM_PARTS = 10  # that room is one part in so many of the worst bundle's value at most
LEVELLING_TRIES = 3  # in vain, before the finer moves begin
REFILL_BITS = 17  # of precision in the sums by which a complete graph's bundles are filled
CHANCE_OF_REFILL = 0.7
MOST_TEAM_WORK = 400 * MILLISECOND
SPLITS_PER_TEAM = 30
MOST_WALK_STEPS = 100
MOST_SUMMED_CHUNKS = 24
MOST_TRADED_CHUNKS = 16
MOST_TRADE_OFFS = 64
TRADES_PER_AGENT = 30  # before the first restart
MORE_TRADES_PER_AGENT = 10  # before each later one
SEARCH_DIAGRAM_GOODS = 100
SEARCH_DIAGRAM_SUMS = 256  # kept per node
TWO_WAY_DIAGRAM_WORK = 40 * MILLISECOND
THREE_WAY_DIAGRAM_WORK = 12 * MILLISECOND
THREE_WAY_CUTS = 400
CHANCE_OF_WORST_BUNDLE = 0.7  # that a move starts there
CHANCE_OF_SCRAMBLE = 0.3
CHANCE_OF_DIAGRAM = 0.95
CHANCE_OF_ROUGH_START = 0.3
CHANCE_OF_GROWING_CORE = 0.8
CHANCE_OF_SHORT_AGENT = 0.6
CHANCE_OF_TREE_CUT = 0.5

# The worst case of a graph
Z3_OPTIONS = (("arith.solver", 2), ("relevancy", 0))  # its older simplex, and no pruning of atoms: each gains a third
FIRST_WORKER_ALONE_SECONDS = 0.1  # an easy graph needs no second one
FIRST_CASE_CONFLICTS = 2000
CASE_CONFLICTS_GROWTH = 4
MOST_AUTOMORPHISMS = 500
AUTOMORPHISM_STEPS = 10_000
