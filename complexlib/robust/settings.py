"""The constants of `solve`, each with its reason. Changing any of them changes the seeded runs that lessons quote."""

# Defaults
TOL = 1e-6
FINEST_TOL = 1e-12  # what SciPy's tol=0 asks for: rounding error leaves little more to gain
EVALUATIONS_PER_VARIABLE = 20_000  # the default budget is this times (n + 1)
LARGEST_DEFAULT_BUDGET = 10**6

# Floating point
ROUNDING = 1e-14  # a change this small, relative to the number changed, may be rounding error
ROUNDING_MARGIN = 10  # no accuracy is asked for within this factor of the rounding error
TINY = 1e-150  # the smallest width or scale, whose square is still above 0
HUGE = 1e100  # a larger f or violation is read as infinity: it marks a bad point, and would swamp every scale
POLE = 1e-3  # a rounding error that is this share of f means that x is beside a pole
UNBOUNDED_F = 1e100  # an f this many times the first is taken to fall for ever

# The start, and the widths of a complex
MAX_START_DRAWS = 200  # random points to try, if a function is not finite at a start
FIRST_WIDTH = 0.2  # as a share of each variable's size
WIDTH_TOLERANCE = 3  # a width fits if it changes F by F, to within this factor
TOO_WIDE = 30  # a widening is undone if it changes F by this many times F
LARGEST_REFIT = 100  # the most that one try multiplies or divides a width by
MAX_REFITS = 12  # for each variable: enough to correct a width by 24 powers of ten
UNUSED_WIDTH = 10  # a variable with no effect is moved by at most this many times its size

# One stage
ZERO = 1e-3  # F counts as 0 below this share of what the gap alone would leave
EPSILON = 1e-4  # for the stopping test, eq. 19
PATIENCE = 30  # after this many times n (n + 10) evaluations, a complex is probably degenerate, and is replaced
NO_BETTER = 0.99  # a fresh complex did no better if it left this share of F
MAX_RESTARTS = 30  # the fresh complexes that a stage may use before it counts as stalled
SHAPE_ENLARGEMENT = 70  # the last complex has shrunk, so its shape is enlarged this much for the next
MANY_VARIABLES = 5  # with fewer, a stage's first complex is left to find the valley by itself, which is cheaper
VALLEY_REACH = 10  # a stretched complex reaches far enough along the valley to lower f by this many gaps
VALLEY_DECIMALS = 9  # rounding hides LAPACK's last bits, which differ between processors and would change the run
LEAST_DESCENT = 1e-4  # a direction that keeps less than this share of f's slope does not count as a descent
HARD_BOUNDS_GAP = 1e-3  # at a kink, a complex may not cross a bound until the gap is below this share of f

# From one stage to the next
MAX_STAGES = 200  # for each search: enough back-offs for f to reach UNBOUNDED_F
GAP_GROWTH = 5  # backing off multiplies the gap by this
GAP_REDUCTION = 30  # aiming short leaves a gap this many times smaller than the distance to the optimum
LONGEST_RISE = 30  # the tangent is trusted up to this many times the step of the update, eq. 17
FIRST_W = 3.0  # each function is scaled to about 1, so a modest weight will do
W_GROWTH = 10  # when violations remain
W_GROWTH_AFTER_RETREAT = 30  # when the complex was trapped outside the feasible region
LARGEST_W = 1e12  # beyond this, f is lost in the rounding of the penalty terms
STRICT_BACK_OFFS = (8, 20)  # after this many in a row, F counts as 0 only where the constraints are truly met

# Scouts: wide complexes that look for a better local optimum
SCOUTS = 3
SCOUT_GAIN = 0.9  # a scout must get below this share of F, or it has only found the same valley
SCOUT_EPSILON = 1e-2  # a scout only compares valleys, so it stops early
SCOUT_PATIENCE = 8  # as PATIENCE, and low for the same reason

# Confirming an answer with new searches
RESTART_DISTANCE = 0.1  # a new search starts up to this share of each variable away, and must agree to this much of tol
OTHER_VALLEY = 1e-3  # a search that ends worse by this share of f may be in another valley
DISTANCE_REDUCTION = 5  # the next one then starts this many times closer
MAX_DISAGREEMENTS = 5  # after this many searches that end at a different f, the answer is unconfirmed

# The test for a kink
LINE_POINTS = 7  # their sixth difference is almost 0 for a smooth function, and about the change in slope at a kink
LINE_WIDTHS = 3  # the points reach this many widths D each way, to cross any kink that the last complex met
SHORTEST_LINE = 1e-5  # and at least this share of x
NEGLIGIBLE_BEND = 1e-5  # a bend below this share of the allowed error cannot matter
OFF_CENTRE = 0.1  # a line through x itself could run along a bound, and miss a kink that ends there

# The test for noise
BISECTIONS = 60  # enough to reach the last bit of x
LAST_CHANGES = 5  # the largest of this many is used, because one difference of noisy values may be small by chance

# The test for a plateau
FLAT_START = 1e-6  # a start is flat if f varies there by less than this share of what it later does
FLAT_STEPS = (0.17, 0.47)  # f is flat if it stays level at these shares of a variable's extent
RUNAWAY_GROWTH = 1000  # a variable has run away if it has grown this many times
PLATEAU_SAMPLES = 200  # the points tried from a plateau, for each flat variable
MAX_PLATEAUS = 4  # how many searches may end on a plateau before the run gives up
