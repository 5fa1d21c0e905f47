import { moment, NONE } from "../format";
import * as calls from "./calls";
import { Register, useRegister } from "./Register";

export function Log() {
  return (
    <Register
      title="Who did what"
      note="Every change, login and failed login."
      register={useRegister(calls.log)}
      searchable
      columns={["When", "Who", "What", "From"]}
      empty="Nothing has happened yet."
    >
      {(deed) => (
        <tr key={deed.id}>
          <td class="muted unbroken">{moment(deed.at)}</td>
          <td>{deed.account ?? NONE}</td>
          <td class="wordy">
            {deed.call === "fail_to_log_in" ? (
              <span class="badge wary">{deed.action}</span>
            ) : (
              deed.action
            )}
            <small>{deed.subject}</small>
          </td>
          <td class="muted unbroken">{deed.address}</td>
        </tr>
      )}
    </Register>
  );
}
