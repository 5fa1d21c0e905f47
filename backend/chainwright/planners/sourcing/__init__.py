"""Sourcing: which farms to contract before the harvest is known (Mateo et al., 2016)."""

from dataclasses import replace

from chainwright.planners.planner import AUTO, MIP, Method, Planner, Study
from chainwright.planners.sourcing.evaluate import evaluate
from chainwright.planners.sourcing.generate import generate
from chainwright.planners.sourcing.loading import load
from chainwright.planners.sourcing.obstacles import obstacles
from chainwright.planners.sourcing.tables import decision

PLANNER = Planner(
    name="sourcing",
    title="Sourcing",
    question="Which farms should we contract before the harvest is known?",
    objective="Expected cost",
    maximise=False,
    methods=(
        AUTO,
        replace(MIP, options=("backend", "form")),
        Method(
            "lagrangian",
            "Lagrangian decomposition",
            "The paper's method: clusters of scenarios, solved in parallel and priced into agreement.",
            ("clusters", "iterations"),
        ),
    ),
    sizes=("10x8x3", "30x70x20", "30x70x300", "100x300x100"),
    load=load,
    obstacles=obstacles,
    evaluate=evaluate,
    decision=decision,
    generate=generate,
    rehearsals=(("12x20x8", "auto"), ("30x60x1", "auto")),
    studies=(
        Study(
            "uncertainty",
            "Value of planning for uncertainty",
            "What this plan saves over planning for an average year, and what a perfect forecast would be worth.",
        ),
        Study(
            "flip_prices",
            "Contract prices",
            "For each farm, the contract price at which the decision flips.",
        ),
    ),
)
