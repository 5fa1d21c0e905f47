import { useState } from "preact/hooks";
import * as calls from "../api/calls";
import type { Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { moment } from "../format";
import { Card } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { Alert } from "../ui/States";
import { headers, Table } from "../ui/Table";

const corrections = ({ sheets }: Schema["Mapping"]) =>
  Object.entries(sheets ?? {})
    .flatMap(([name, { table, columns }]) => [
      ...(table == null && Object.keys(columns ?? {}).length
        ? []
        : [[name, table ?? "its layout"]]),
      ...Object.entries(columns ?? {}),
    ])
    .map(([from, to]) => `${from} → ${to || "left out"}`)
    .join(" · ");

export function RememberedMappings() {
  const [offset, setOffset] = useState(0);
  const { data: page, reload } = useLoad(`${offset}`, () => calls.mappings({ offset, limit: 5 }));
  const forget = useAction(async (shape: string) => {
    await calls.forgetMapping(shape);
    setOffset(0);
    reload();
  });
  if (!page?.total) return null;
  const title = "Remembered mappings";
  return (
    <Card title={title} note="A file with the same sheets and headers is read in the same way.">
      <Alert error={forget.error} />
      <Table label={title} head={headers(["Made for", "Corrections", "Saved", "Action"])}>
        {page.items.map(({ shape, source, mapping, saved_at }) => (
          <tr key={shape}>
            <td>{source}</td>
            <td class="muted">{corrections(mapping)}</td>
            <td class="muted unbroken">{moment(saved_at)}</td>
            <td>
              <button
                type="button"
                class="link"
                aria-label={`Forget the mapping for ${source}`}
                onClick={() => forget.run(shape)}
              >
                Forget
              </button>
            </td>
          </tr>
        ))}
      </Table>
      <Pager {...page} onMove={setOffset} />
    </Card>
  );
}
