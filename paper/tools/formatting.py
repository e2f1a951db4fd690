"""Numbers as the report and the manual print them."""


def number(value: float | str, decimals: int = 0, times: float = 1) -> str:
    text = f"{float(value) * times:,.{decimals}f}"
    return text.replace("-", "−" if text.strip("-0.") else "")


def percent(value: float | str, decimals: int = 1) -> str:
    return number(value, decimals, 100)


def signed_percent(value: float, decimals: int = 1) -> str:
    text = percent(value, decimals)
    return "+" + text if value > 0 and text.strip("0.") else text
