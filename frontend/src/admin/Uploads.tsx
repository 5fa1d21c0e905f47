import { deleteNetwork } from "../api/calls";
import { forgetDraft } from "../editor/drafts";
import { moment, NONE, number } from "../format";
import { ConfirmLink } from "../ui/ConfirmLink";
import { RememberedMappings } from "../uploads/RememberedMappings";
import * as calls from "./calls";
import { Register, useRegister } from "./Register";

const size = (bytes: number) =>
  bytes < 1e6 ? `${number(Math.ceil(bytes / 1e3))} kB` : `${number(bytes / 1e6)} MB`;

export function Uploads() {
  const register = useRegister(calls.uploads);
  async function remove(id: string) {
    await deleteNetwork(id);
    forgetDraft(id);
    register.page.reload();
  }
  return (
    <>
      <Register
        title="Stored networks"
        note="The size is that of all versions, without their runs."
        register={register}
        searchable
        columns={["Name", "Versions", "Size", "Stored by", "Added", "Action"]}
        numeric={["Versions", "Size"]}
        empty="No network is stored."
      >
        {({ id, name, ...network }) => (
          <tr key={id}>
            <td class="wordy">
              <a href={`/networks/${id}`}>{name}</a>{" "}
              {network.archived && <span class="badge">Archived</span>}
            </td>
            <td class="numeric">{number(network.versions)}</td>
            <td class="numeric">{size(network.bytes)}</td>
            <td>{network.stored_by.join(", ") || NONE}</td>
            <td class="muted unbroken">{moment(network.created_at)}</td>
            <td>
              <ConfirmLink verb="Delete" subject={name} act={() => remove(id)}>
                Its versions go with it, and everybody's runs of it. This cannot be undone.
              </ConfirmLink>
            </td>
          </tr>
        )}
      </Register>
      <RememberedMappings />
    </>
  );
}
