"""The jobs that a plan creates, by region and by site, and the social benefit that they earn."""

import numpy as np

from chainwright.planners.planner import Shown
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.evaluate import jobs_by_site
from chainwright.planners.sustainable.figures.parts import objective_facts, regions, stacked
from chainwright.planners.sustainable.tables import decisions_in
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.wording import number

_KINDS = {
    "site_jobs": "Site staff",
    "production_jobs": "Production",
    "driving_jobs": "Drivers",
    "carrier_jobs": "Carriers",
}
_WEIGHING = (
    "A job counts for its site's working conditions divided by its GDP index, so it is worth more "
    "in a poorer region."
)


def jobs(shown: Shown[Sustainable], controls: Controls) -> list[Block]:
    data, sites, region = shown.data, shown.data.sites, regions(shown)
    found = jobs_by_site(data, decisions_in(data, shown.plan.tables))
    total, weight = np.sum(list(found.values()), axis=0), sites.working_conditions / sites.gdp_index
    if not total.any():
        return [
            Note(
                "This plan has no jobs. They come from the workers of sites, technologies and modes."
            )
        ]
    carriers = found["carrier_jobs"].sum()
    facts = [
        objective_facts(shown)["social"],
        Fact("Jobs", number(total.sum()), f"{number(carriers)} at carriers" if carriers else ""),
        Fact("Benefit per job", number(weight @ total / total.sum())),
    ]
    blocks: list[Block] = [Facts(facts)]
    for noun, places in (("region", region), ("site", sites.names)):
        if any(places):
            members = np.equal.outer(names := list(dict.fromkeys(places)), places)
            order = [n for n in np.argsort(-(members @ total), kind="stable") if members[n] @ total]
            series = {name: members[order] @ found[kind] for kind, name in _KINDS.items()}
            drawn = stacked([names[n] for n in order], series, "jobs")
            blocks.append(Chart(f"Jobs by {noun}", drawn))
    rows = [
        {
            "site": sites.names[site],
            "region": region[site],
            "jobs": float(total[site]),
            "weight": float(weight[site]),
            "benefit": float(total[site] * weight[site]),
        }
        for site in np.argsort(-total * weight, kind="stable")
        if total[site]
    ]
    columns = [
        Column("site", "Site"),
        *([Column("region", "Region")] if any(region) else []),
        Column("jobs", "Jobs", "number"),
        Column("weight", "Benefit per job", "number"),
        Column("benefit", "Social benefit", "number"),
    ]
    return [*blocks, Listing("Social benefit by site", columns, rows, _WEIGHING)]
