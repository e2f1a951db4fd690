"""The manual's running text that quotes results. Braces name a figure."""

# Each passage is a list of paragraphs or of list items.
PASSAGES = {
    "machine": ["All times are from two cores of one machine, an {machine}."],
}
