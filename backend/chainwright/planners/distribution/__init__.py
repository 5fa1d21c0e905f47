"""Distribution: which centres to open, which plants run when, and how goods travel (Jafari et al., 2013)."""

from chainwright.planners.distribution.data import load
from chainwright.planners.distribution.evaluate import evaluate
from chainwright.planners.distribution.generate import generate
from chainwright.planners.distribution.obstacles import obstacles
from chainwright.planners.distribution.tables import decision
from chainwright.planners.planner import AUTO, MIP, Planner

PLANNER = Planner(
    name="distribution",
    title="Distribution",
    question="Which centres do we keep, which plants run when, and how do goods travel?",
    objective="Total cost",
    maximise=False,
    site_kinds=("plant", "warehouse", "customer"),
    methods=(AUTO, MIP),
    sizes=("S1", "S10", "L3", "L6", "case"),
    load=load,
    obstacles=obstacles,
    evaluate=evaluate,
    decision=decision,
    generate=generate,
    rehearsals=(("S10", "auto"),),
)
