"""The views of a distribution plan."""

from chainwright.views.blocks import View

VIEWS: tuple[View, ...] = ()
