"""Distribution: which centres to open, which plants run when, and how goods travel (Jafari et al., 2013)."""

from chainwright.planners.distribution.evaluate import evaluate
from chainwright.planners.distribution.generate import generate
from chainwright.planners.distribution.loading import load
from chainwright.planners.distribution.obstacles import obstacles
from chainwright.planners.distribution.tables import decision
from chainwright.planners.planner import AUTO, MIP, Method, Planner

PLANNER = Planner(
    name="distribution",
    title="Distribution",
    question="Which centres do we keep, which plants run when, and how do goods travel?",
    objective="Total cost",
    maximise=False,
    methods=(
        AUTO,
        MIP,
        Method(
            "hlrga",
            "Lagrangian genetic algorithm",
            "The paper's method: a genetic algorithm picks the sites, and prices on plant capacity steer the goods.",
            ("iterations",),
        ),
        Method(
            "hga",
            "Genetic algorithm with LP",
            "A genetic algorithm picks the sites, and a linear programme finds the flows of each choice.",
            ("iterations",),
        ),
        Method(
            "annealing",
            "Simulated annealing",
            "Changes one plan step by step, and accepts a worse one ever more rarely.",
            ("iterations",),
        ),
    ),
    sizes=("S1", "S10", "L3", "L6", "case"),
    load=load,
    obstacles=obstacles,
    evaluate=evaluate,
    decision=decision,
    generate=generate,
    rehearsals=(("S10", "auto"), ("S1", "hlrga"), ("S1", "annealing")),
)
