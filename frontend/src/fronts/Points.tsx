import { ArrowRight, Diamond } from "lucide-preact";
import type { Schema } from "../api/client";
import { cell, type Units } from "../format";
import { amount, type Objective } from "../runs/aims";
import { Card } from "../ui/Page";
import { SaveCsv } from "../ui/SaveCsv";
import { headers, Table } from "../ui/Table";

export type Point = Schema["FrontPoint"];
export type Shown = { points: Point[]; objectives: Objective[]; units: Units };
type Props = Shown & { onOpen: (id: string) => void };

export function Balanced({ points, objectives, units, onOpen }: Props) {
  const point = points.find(({ balanced }) => balanced);
  if (!point || points.length < 2) return null;
  return (
    <section class="card suggestion">
      <span class="emblem wary">
        <Diamond size={18} fill="currentColor" />
      </span>
      <div>
        <h2>Plan {point.number} is the most balanced</h2>
        <small>
          {point.within ? "Nearest to the best on every count." : "It is outside your limits."}
        </small>
      </div>
      <dl>
        {objectives.map((objective) => (
          <div key={objective.name}>
            <dt>{objective.title}</dt>
            <dd>{amount(point.objectives[objective.name], objective, units)}</dd>
          </div>
        ))}
      </dl>
      <button type="button" class="button primary" onClick={() => onOpen(point.id)}>
        Open this plan
        <ArrowRight size={16} />
      </button>
    </section>
  );
}

export function Points({ points, objectives, units, onOpen }: Props) {
  const within = points.filter((point) => point.within);
  const numeric = [...objectives.map(({ title }) => title), "Gap"];
  const note =
    "The gap is the most by which a plan could still improve, with no loss on the other counts.";
  const columns = ["Plan", ...numeric, "Decision"];
  const rows = () => [
    columns,
    ...within.map((point) => [
      point.number,
      ...objectives.map(({ name }) => point.objectives[name]),
      point.gap,
      point.decision,
    ]),
  ];
  return (
    <Card
      title="Plans"
      note={note}
      tools={within.length > 0 && <SaveCsv title="Plans" rows={rows} />}
    >
      {within.length ? (
        <Table label="Plans" head={headers(columns, numeric)}>
          {within.map((point) => (
            <tr key={point.id}>
              <td class="unbroken">
                <button type="button" class="link" onClick={() => onOpen(point.id)}>
                  Plan {point.number}
                </button>
                {point.balanced && <span class="badge wary">Balanced</span>}
              </td>
              {objectives.map((objective) => (
                <td key={objective.name} class="numeric">
                  {amount(point.objectives[objective.name], objective, units)}
                </td>
              ))}
              <td class="numeric">{cell(point.gap, "percent", units)}</td>
              <td class="decision">{point.decision}</td>
            </tr>
          ))}
        </Table>
      ) : (
        <p class="no-rows">No plan keeps all of your limits. Ease one of them.</p>
      )}
    </Card>
  );
}
