"""What is asked after a plan: comparisons and sweeps. It works on any planner."""
