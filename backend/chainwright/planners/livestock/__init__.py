"""Livestock: when each farm starts a herd, and what the feed mill makes (Nakrachata-Amon et al., 2024)."""

from chainwright.planners.livestock.evaluate import evaluate
from chainwright.planners.livestock.generate import generate
from chainwright.planners.livestock.loading import load
from chainwright.planners.livestock.obstacles import obstacles
from chainwright.planners.livestock.rolling import carry_over, question
from chainwright.planners.livestock.tables import decision
from chainwright.planners.planner import AUTO, MIP, Method, Planner
from chainwright.planners.rolling import Rolling

PLANNER = Planner(
    name="livestock",
    title="Livestock",
    question="Which farms start a herd each week, and which feeds does the mill make?",
    objective="Total cost",
    maximise=False,
    methods=(
        AUTO,
        MIP,
        Method(
            "lagrangian",
            "Lagrangian relaxation",
            "The paper's method: the farms and the mill plan apart, and a price on feed brings them together.",
            ("iterations",),
        ),
    ),
    sizes=("4F-10P", "8F-12P", "12F-18P", "40F-26P", "120F-52P"),
    load=load,
    obstacles=obstacles,
    evaluate=evaluate,
    decision=decision,
    generate=generate,
    demand_unit="head",
    rolling=Rolling(question, carry_over),
    rehearsals=(("10F-16P", "auto"),),
)
