"""The views of a sustainable plan."""

from chainwright.views.blocks import View

VIEWS: tuple[View, ...] = ()
