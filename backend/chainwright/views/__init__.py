"""What people see of networks and plans: blocks, and the plotly figures that planners share."""
