import { KeyRound, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { moment } from "../format";
import { ConfirmLink } from "../ui/ConfirmLink";
import { Dialog } from "../ui/Dialog";
import { Card } from "../ui/Page";
import { Await } from "../ui/States";
import { headers, Table } from "../ui/Table";
import * as calls from "./calls";
import { textOf } from "./fields";

function Secret({ token }: { token: Schema["NewToken"] }) {
  return (
    <div class="callout good" role="status">
      <KeyRound size={18} />
      <label class="named secret">
        Copy the token “{token.name}” now. It is never shown again.
        <input
          type="text"
          readOnly
          value={token.secret}
          onFocus={(event) => event.currentTarget.select()}
        />
      </label>
    </div>
  );
}

export function Tokens() {
  const tokens = useLoad("tokens", calls.tokens);
  const [naming, setNaming] = useState(false);
  const [made, setMade] = useState<Schema["NewToken"]>();
  const make = useAction(async (form: FormData) => {
    setMade(await calls.createToken(textOf(form, "name")));
    setNaming(false);
    tokens.reload();
  });
  const add = (
    <button type="button" class="button" onClick={() => setNaming(true)}>
      <Plus size={16} />
      New token
    </button>
  );
  return (
    <Card title="API tokens" note="A script sends one as Authorization: Bearer." tools={add}>
      {made && tokens.data?.some(({ id }) => id === made.id) && <Secret token={made} />}
      <Await loaded={tokens}>
        {(all) =>
          all.length ? (
            <Table label="API tokens" head={headers(["Name", "Made", "Last used", "Action"])}>
              {all.map(({ id, name, created_at, last_used_at }) => (
                <tr key={id}>
                  <td>{name}</td>
                  <td class="muted unbroken">{moment(created_at)}</td>
                  <td class="muted unbroken">{last_used_at ? moment(last_used_at) : "Never"}</td>
                  <td>
                    <ConfirmLink
                      verb="Revoke"
                      subject={name}
                      act={() => calls.revokeToken(id).then(tokens.reload)}
                    >
                      Whatever uses this token is refused from now on.
                    </ConfirmLink>
                  </td>
                </tr>
              ))}
            </Table>
          ) : (
            <p class="no-rows">You have no tokens.</p>
          )
        }
      </Await>
      {naming && (
        <Dialog
          title="New token"
          confirm="Make the token"
          state={make}
          onConfirm={make.run}
          onClose={() => setNaming(false)}
        >
          <p>It acts in your name and with your role, until you revoke it.</p>
          <label class="named">
            What is it for?
            <input type="text" name="name" required maxLength={200} autofocus />
          </label>
        </Dialog>
      )}
    </Card>
  );
}
