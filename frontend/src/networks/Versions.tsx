import { Equal, RotateCcw } from "lucide-preact";
import { useState } from "preact/hooks";
import { ForPlanners } from "../accounts/me";
import * as calls from "../api/calls";
import type { Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { moment } from "../format";
import { Dialog } from "../ui/Dialog";
import { DownloadMenu } from "../ui/DownloadMenu";
import { Pager } from "../ui/Pager";
import { Await, Empty } from "../ui/States";
import { headers, Table } from "../ui/Table";
import { Differences } from "./Differences";
import { networkFiles } from "./NetworkActions";

type Props = { network: Schema["NetworkDetail"]; onStored: () => void };

const PAGE_SIZE = 10;

function Version({ network, number, onStored }: Props & { number: number }) {
  const { id, version: latest } = network;
  const [other, setOther] = useState(number > 1 ? number - 1 : latest);
  const [restoring, setRestoring] = useState(false);
  const [from, to] = [Math.min(number, other), Math.max(number, other)];
  const changes = useLoad(`${other}`, () => calls.differences(id, from, to));
  const restore = useAction(async () => {
    // After a refusal too, so that the version that came between is seen.
    await calls.restoreVersion(id, number, latest).finally(onStored);
    setRestoring(false);
  });
  const others = Array.from({ length: latest }, (_, i) => latest - i).filter((n) => n !== number);
  return (
    <>
      <div class="version-bar">
        <h2>{from === to ? `Version ${number}` : `Changes from version ${from} to ${to}`}</h2>
        <div class="actions">
          {others.length > 0 && (
            <label class="control">
              <span>Compare with</span>
              <select value={other} onChange={(event) => setOther(+event.currentTarget.value)}>
                {others.map((n) => (
                  <option key={n} value={n}>
                    Version {n}
                  </option>
                ))}
              </select>
            </label>
          )}
          <DownloadMenu
            label={`Download version ${number}`}
            files={networkFiles(`${id}/versions/${number}`)}
          />
          {number < latest && (
            <ForPlanners>
              <button type="button" class="button" onClick={() => setRestoring(true)}>
                <RotateCcw size={16} />
                Restore version {number}
              </button>
            </ForPlanners>
          )}
        </div>
      </div>
      <Await loaded={changes}>
        {(tables) =>
          tables.length ? (
            <Differences tables={tables} />
          ) : (
            <Empty
              icon={Equal}
              title={from === to ? "This is the only version" : "These versions are equal"}
            />
          )
        }
      </Await>
      {restoring && (
        <Dialog
          title={`Restore version ${number}?`}
          confirm="Restore"
          state={restore}
          onConfirm={() => restore.run()}
          onClose={() => setRestoring(false)}
        >
          <p>
            Its tables and settings become version {latest + 1}. Version {latest} stays in the
            history.
          </p>
        </Dialog>
      )}
    </>
  );
}

/** A network's history, and what one version of it changed. */
export function Versions({ chosen, ...props }: Props & { chosen?: string }) {
  const { id, version: latest } = props.network;
  const wanted = Math.trunc(Number(chosen));
  const number = wanted >= 1 && wanted <= latest ? wanted : latest;
  const [offset, setOffset] = useState(PAGE_SIZE * Math.floor((latest - number) / PAGE_SIZE));
  const versions = useLoad(`${latest} ${offset}`, () =>
    calls.versions(id, { offset, limit: PAGE_SIZE }),
  );
  return (
    <Await loaded={versions}>
      {(page) => (
        <>
          <div class="card">
            <Table label="Versions" head={headers(["Version", "Note", "Saved"])}>
              {page.items.map((version) => (
                <tr
                  key={version.number}
                  class={version.number === number ? "chosen-row" : undefined}
                >
                  <td class="unbroken">
                    <a
                      href={`/networks/${id}/history/${version.number}`}
                      aria-current={version.number === number}
                    >
                      Version {version.number}
                    </a>{" "}
                    {version.number === latest && <span class="badge good">Latest</span>}
                  </td>
                  <td class="wordy">{version.note}</td>
                  <td class="muted unbroken">{moment(version.created_at)}</td>
                </tr>
              ))}
            </Table>
            <Pager {...page} onMove={setOffset} />
          </div>
          <Version key={number} {...props} number={number} />
        </>
      )}
    </Await>
  );
}
