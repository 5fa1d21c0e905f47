import { useEffect, useRef } from "preact/hooks";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { Page } from "../ui/Page";
import { Alert, Spinner } from "../ui/States";
import * as calls from "./calls";
import { NameField, PasswordField, textOf } from "./fields";

type Props = { name?: string; onLoggedIn: (account: Schema["Account"]) => void };

function Fields({ name, onLoggedIn }: Props) {
  const form = useRef<HTMLFormElement>(null);
  const logIn = useAction(async (given: FormData) =>
    onLoggedIn(
      await calls.logIn({ name: textOf(given, "name"), password: textOf(given, "password") }),
    ),
  );
  useEffect(() => {
    const frame = requestAnimationFrame(() =>
      form.current?.querySelectorAll("input")[name ? 1 : 0]?.focus(),
    );
    return () => cancelAnimationFrame(frame);
  }, [name]);
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        logIn.run(new FormData(event.currentTarget));
      }}
    >
      <NameField initial={name} own />
      <PasswordField label="Password" name="password" />
      <Alert error={logIn.error} />
      <button type="submit" class="button primary">
        {logIn.busy && <Spinner />}
        Log in
      </button>
      <small>An admin can give you an account, or reset your password.</small>
    </form>
  );
}

/** It stands in for whichever page was asked for, so the address stays as it is. */
export function LogInPage(props: Props) {
  return (
    <Page title="Log in">
      <div class="card log-in">
        <h1>Log in</h1>
        <Fields {...props} />
      </div>
    </Page>
  );
}

/** It covers the page, and any dialog on it, which stay as they are underneath. */
export function LogInAgain(props: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const show = () => void (dialog.current?.isConnected && dialog.current.showModal());
  useEffect(show, []);
  return (
    <dialog ref={dialog} class="log-in" aria-labelledby="log-in-again" onClose={show}>
      <h2 id="log-in-again">Your login has ended</h2>
      <p class="muted">Log in again to go on where you were. Nothing that you typed is lost.</p>
      <Fields {...props} />
    </dialog>
  );
}
