"""The manual's running text that quotes results. Braces name a figure."""

# Each passage is a list of paragraphs or of list items.
PASSAGES = {
    "machine": ["All times are from two cores of one machine, an {machine}."],
    "sequence-differences": [
        "Against the 36 cells of its table 6, the expected costs of tuned levels differ by "
        "{sequence-low} % at a coefficient of variation of 0.2, by {sequence-middle} % at 0.5, and "
        "by {sequence-high} % at 1. `lowest-cover` (LDS) beats `first-in-sequence` (FIS) in "
        "{lds-wins} of the {lds-tests} settings, where the paper has {lds-published-wins}."],
}
