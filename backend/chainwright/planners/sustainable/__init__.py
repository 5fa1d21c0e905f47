"""Sustainable: a closed loop, weighed by profit, footprint and jobs (Tautenhain et al., 2021)."""

from dataclasses import replace

from chainwright.planners.planner import AUTO, MIP, FrontMethod, Method, Planner
from chainwright.planners.sustainable.data import OBJECTIVES
from chainwright.planners.sustainable.evaluate import evaluate
from chainwright.planners.sustainable.generate import generate
from chainwright.planners.sustainable.loading import load
from chainwright.planners.sustainable.obstacles import obstacles
from chainwright.planners.sustainable.tables import decision

PLANNER = Planner(
    name="sustainable",
    title="Sustainable",
    question="Which closed-loop network best weighs profit, footprint and jobs?",
    objective=OBJECTIVES[0].title,
    maximise=True,
    methods=(
        AUTO,
        MIP,
        Method(
            "lagrangian",
            "Lagrangian heuristic",
            "The paper's MathLagr: prices on the use of sites pick the lanes, and a small MIP makes the plan.",
            ("iterations",),
        ),
        Method(
            "fix",
            "Relax and fix",
            "The paper's MathFix: sites are opened or closed one by one, and a small MIP makes the plan.",
            ("iterations",),
        ),
    ),
    sizes=("I10-M4-T2", "I17-M4-T3", "I25-M8-T12"),
    load=load,
    obstacles=obstacles,
    evaluate=evaluate,
    decision=decision,
    generate=generate,
    objectives=OBJECTIVES,
    aimed=lambda data, aim: replace(data, aim=aim),
    front_methods=(
        FrontMethod(
            "auto",
            "Automatic",
            "The fastest way to a well-spread front of proven plans.",
            "auto",
            looks_closer=True,
        ),
        FrontMethod(
            "augmecon2",
            "AUGMECON2",
            "Each cell of the grid is handed whole to an OR-Tools solver.",
            "mip",
        ),
        FrontMethod(
            "augmathlagr",
            "AugMathLagr",
            "The paper's: each cell by its Lagrangian heuristic.",
            "lagrangian",
            lexicographic=False,
        ),
        FrontMethod(
            "augmathfix",
            "AugMathFix",
            "The paper's: each cell by relaxing and fixing.",
            "fix",
            lexicographic=False,
        ),
    ),
)
