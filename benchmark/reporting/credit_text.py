"""How to read the tables for lenders, in words that a run and a back-test share."""

CALIBRATION_TESTS = (
    "Right probabilities have an intercept of 0 and a slope of 1. An intercept above 0 means that "
    "they are too low, and a slope under 1 that they are too far apart. A small p-value of "
    "Spiegelhalter's or the Hosmer-Lemeshow test says that they are wrong. The model was not "
    "fitted on these rows, so the Hosmer-Lemeshow test has one degree of freedom (df) for each "
    "group. An empty cell is a test that these rows do not allow."
)
GRADE_TESTS = (
    "A small p-value of Jeffreys's test says that more firms of the grade failed than its "
    "probability allows. It can be small by chance where under one failure is expected, and one "
    "grade in twenty falls under 0.05 anyway. The binomial test, with Holm's correction for "
    "the number of grades, allows for both."
)
RECURRING_FIRMS = (
    "Some rows belong together, such as the years of one firm. The intervals and the tests allow "
    "for that, except Jeffreys's test: its p-values are too small if a firm's failure is counted "
    "in several rows."
)
COMMON_SHOCKS = (
    "Every test takes firms to fail independently. In a crisis or a boom they do not, and the "
    "tests then reject probabilities that are right over the long run."
)
DECILES = (
    "Decile 1 is the riskiest tenth of the firms. Its lift is its failure rate over that of all "
    "firms. Firms with the same risk are split in proportion, so counts need not be whole."
)
GRADE_COLUMNS = [
    "grade",
    "n",
    "share",
    "failures",
    "expected_failures",
    "failure_rate",
    "mean_probability",
    "p_jeffreys",
    "p_binomial_holm",
]
TEST_COLUMNS = [
    "failures",
    "expected_failures",
    "intercept",
    "slope",
    "p_spiegelhalter",
    "hosmer_lemeshow",
    "df",
    "p_hosmer_lemeshow",
]


def population_text(population_rate: float) -> str:
    return (
        f"Shares and rates are for a population in which {population_rate * 100:g}% fail. Counts "
        "are of this sample, and the tests move each probability to the sample's failure rate."
    )
