"""The animals that are ready at the plant, against its demand."""

from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.figures.schedule import Schedule
from chainwright.planners.livestock.figures.style import head
from chainwright.planners.planner import Shown
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing
from chainwright.views.periods import by_period, period_column
from chainwright.views.theme import RED
from chainwright.wording import percent


def delivered(schedule: Schedule) -> Fact:
    demand, short = schedule.data.demand.sum(), schedule.short.sum()
    note = f"{head(short)} short" if short else "all of the demand"
    return Fact("Delivered", head(demand - short), note if demand else "")


def supply_chart(schedule: Schedule) -> Chart:
    data = schedule.data
    bars = {
        "Waiting from before": data.pens.opening(schedule.waiting),
        "Arriving": schedule.arrivals,
        "Short": schedule.short,
    }
    colours = dict(zip(bars, ("#bfe0db", "#4aa79d", RED), strict=True))
    return Chart(
        "Animals ready against demand",
        by_period(data.calendar, bars, {"Demand": data.demand}, "head", colours),
        f"What stands above the line waits at the plant for a later {data.calendar.length}.",
    )


def _balance(schedule: Schedule) -> Listing:
    data = schedule.data
    amounts = {
        "Arriving": schedule.arrivals,
        "Demand": data.demand,
        "Short": schedule.short,
        "Left waiting": schedule.waiting,
    }
    rows = [
        {"period": label} | {name: float(amount[period]) for name, amount in amounts.items()}
        for period, label in enumerate(data.calendar.labels)
    ]
    columns = [period_column(data.calendar), *(Column(name, name, "number") for name in amounts)]
    return Listing("At the plant", columns, rows, "In head.")


def _herds(schedule: Schedule) -> Listing:
    data = schedule.data
    labels = dict(enumerate(data.calendar.labels))
    rows = [
        {
            "farm": data.farms[herd.farm],
            "origin": herd.origin,
            "start": labels.get(herd.start),
            "head": herd.head,
            "arrival": labels.get(herd.arrival, "After the plan"),
            "survivors": herd.survivors,
        }
        for herd in schedule.herds()
        if herd.arrival >= 0
    ]
    columns = [
        Column("farm", "Farm"),
        Column("origin", "Status"),
        Column("start", "Starts"),
        Column("arrival", "At the plant"),
        Column("head", "Head placed", "number"),
        Column("survivors", "Head delivered", "number"),
    ]
    return Listing("Herds", columns, rows, empty="No farm has a herd in this plan.")


def animals(shown: Shown[Livestock], controls: Controls) -> list[Block]:
    data, schedule = shown.data, Schedule(shown)
    waiting, survival = schedule.waiting, data.survival_rate
    peak = int(waiting.argmax())
    facts = [
        Fact("Demand", head(data.demand.sum())),
        delivered(schedule),
        Fact(
            "Arriving",
            head(schedule.arrivals.sum()),
            f"at {percent(survival)} survival" if survival < 1 else "",
        ),
        Fact(
            "Most waiting",
            head(waiting[peak]),
            f"after {data.calendar.name(peak)}" if waiting.any() else "",
        ),
    ]
    return [Facts(facts), supply_chart(schedule), _balance(schedule), _herds(schedule)]
