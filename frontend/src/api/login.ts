/** Holds back the calls that find the login ended, and sends them again after the next one. */

const OWN_CALLS = /\/api\/v1\/log(in|out)$/;

let askToLogIn: (() => void) | undefined;
let waiting: (() => void)[] = [];
let logins = 0;

export function onLoginEnded(ask?: () => void) {
  askToLogIn = ask;
}

export function resumeCalls() {
  logins += 1;
  for (const resume of waiting) resume();
  waiting = [];
}

/** The server refuses such a call before it does anything, so it is safe to repeat. */
export async function fetchLoggedIn(request: Request): Promise<Response> {
  for (;;) {
    const sentUnder = logins;
    const response = await fetch(request.clone());
    if (response.status !== 401 || !askToLogIn || OWN_CALLS.test(request.url)) {
      return response;
    }
    // A slow refusal of the old login must not ask for yet another.
    if (sentUnder !== logins) continue;
    askToLogIn();
    await new Promise<void>((resume) => waiting.push(resume));
  }
}
