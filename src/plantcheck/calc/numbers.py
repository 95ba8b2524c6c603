"""Numbers as people read them."""

import math


def utilization_text(value: float, decimals: int = 3) -> str:
    """Rounding never makes an exceedance look like 1: 1.0004 is shown as 1.001, or as 1.01 with two decimals."""
    if math.isinf(value):
        return "∞"
    return f"{max(value, 1 + 10**-decimals) if value > 1 else value:.{decimals}f}"
