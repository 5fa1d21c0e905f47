"""Expansion: what to build in which year, from the money earned (Badri et al., 2013)."""

from chainwright.planners.expansion.evaluate import evaluate
from chainwright.planners.expansion.generate import generate
from chainwright.planners.expansion.loading import load
from chainwright.planners.expansion.obstacles import obstacles
from chainwright.planners.expansion.tables import decision
from chainwright.planners.planner import AUTO, MIP, Method, Planner

PLANNER = Planner(
    name="expansion",
    title="Expansion",
    question="Which plants and warehouses do we open, hire or enlarge, and in which year?",
    objective="Net present value",
    maximise=True,
    methods=(
        AUTO,
        MIP,
        Method(
            "lagrangian",
            "Lagrangian relaxation",
            "The paper's method: prices the budget, and decides year by year, plants first and then warehouses.",
            ("iterations",),
        ),
    ),
    sizes=("tiny", "P1", "P3", "P5", "P10"),
    load=load,
    obstacles=obstacles,
    evaluate=evaluate,
    decision=decision,
    generate=generate,
    rehearsals=(("tiny", "auto"),),
)
