"""The views of an expansion plan."""

from chainwright.views.blocks import View

VIEWS: tuple[View, ...] = ()
