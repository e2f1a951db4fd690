"""The manual's running text that quotes results. Braces name a figure."""

# Each passage is a list of paragraphs or of list items.
PASSAGES = {
    "headlines": [
        "- **Near the optimum.** On {nine-plants} three-product plants of that paper's design, the "
        "mean gap of `learned` is {nine-gap-learned} %. The best rule's is {nine-gap-best rule} %.",
        "- **Ahead on larger plants,** where the paper's value iteration falls behind the rules. "
        "`td-pairwise` trains the same kind of basis in another way, and costs {five-td-pairwise} "
        "% less than the best rule at five products and {ten-td-pairwise} % less at ten. `learned` "
        "saves {five-learned} and {ten-learned} %.",
        "- **On {lines-priced} made-up plants shaped like real lines,** `td-pairwise` costs "
        "{lines-td-pairwise} % less than the tuned can-order rule in the mean.",
        "- **Below the lowest published costs** that we know of on {lots-wins} of {lots-plants} "
        "lot-sizing plants, by {lots-savings} %, with certified gaps of {lots-gaps} %."],
    "machine": ["All times are from two cores of one machine, an {machine}."],
    "sequence-differences": [
        "Against the 36 cells of its table 6, the expected costs of tuned levels differ by "
        "{sequence-low} % at a coefficient of variation of 0.2, by {sequence-middle} % at 0.5, and "
        "by {sequence-high} % at 1. `lowest-cover` (LDS) beats `first-in-sequence` (FIS) in "
        "{lds-wins} of the {lds-tests} settings, where the paper has {lds-published-wins}."],
}
