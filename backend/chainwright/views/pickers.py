"""Controls that choose one of several things, or all of them."""

from collections.abc import Sequence

from chainwright.network.periods import Calendar
from chainwright.views.blocks import Controls


def pick_or_all(
    controls: Controls,
    name: str,
    label: str,
    everything: str,
    names: Sequence[str],
    *,
    slider: bool = False,
) -> slice:
    """The chosen part of `names`, and of any axis that runs along them."""
    options = [everything, *names] if len(names) > 1 else []
    chosen = controls.pick(name, label, options, slider=slider)
    return slice(chosen - 1, chosen) if chosen else slice(None)


def pick_products(controls: Controls, products: Sequence[str]) -> slice:
    return pick_or_all(controls, "product", "Product", "All products", products)


def pick_periods(controls: Controls, calendar: Calendar) -> slice:
    label = calendar.length.title()
    return pick_or_all(controls, "when", label, "All", calendar.labels, slider=True)
