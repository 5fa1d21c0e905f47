"""The views of a livestock plan."""

from chainwright.views.blocks import View

VIEWS: tuple[View, ...] = ()
