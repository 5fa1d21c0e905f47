import { CircleUser } from "lucide-preact";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import * as calls from "./calls";

/** The part of the top bar that depends on who is logged in. */
export function AccountLinks({ name, role }: Schema["Account"]) {
  // A fresh page keeps nothing of this user's for the next.
  const logOut = useAction(() => calls.logOut().then(() => location.assign("/")));
  return (
    <>
      <a href="/">Networks</a>
      {role === "admin" && <a href="/admin">Admin</a>}
      {name && (
        <span class="who">
          <a href="/account" aria-label={`Account of ${name}`}>
            <CircleUser size={18} />
            <span>{name}</span>
          </a>
          <button type="button" class="link" onClick={() => logOut.run()}>
            {logOut.error ? "Not logged out. Try again" : "Log out"}
          </button>
        </span>
      )}
    </>
  );
}
