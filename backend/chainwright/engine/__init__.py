"""From a network to a checked plan, for any planner."""
