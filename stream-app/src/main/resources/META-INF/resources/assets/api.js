// The service's routes, with the token if it has one.

const RETRY_MILLIS = 5000;

/** An answer other than success. */
export class Refusal extends Error {
  constructor(status, detail, token) {
    super(detail);
    Object.assign(this, { status, token });
  }
}

/** A header cannot carry other characters, and the browser would refuse to send the request. */
export const isSendable = (text) => /^[ -~]+$/.test(text);

export function token() {
  const stored = sessionStorage.getItem("token");
  return isSendable(stored ?? "") ? stored : null;
}

export async function request(path, options = {}) {
  const sent = token();
  const headers = sent ? { Authorization: `Bearer ${sent}` } : {};
  const response = await fetch(path, { signal: AbortSignal.timeout(60_000), ...options, headers }).catch((cause) => {
    throw new Error("the service does not answer", { cause });
  });
  if (!response.ok) {
    const { detail } = await response.json().catch(() => ({}));
    throw new Refusal(response.status, detail ?? `the service or its proxy answers ${response.status}`, sent);
  }
  return response;
}

const visibilityChange = () =>
  new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));

export async function call(path, method = "GET", body = undefined) {
  return (await request(path, { method, body: body && JSON.stringify(body) })).json();
}

/**
 * Calls back at each server-sent event, until the stream ends or falls silent. EventSource could not send the token.
 * A hidden tab does not listen, since a browser has only six connections for all tabs.
 */
export async function listen(path, callback) {
  while (document.hidden) await visibilityChange();
  const connection = new AbortController();
  visibilityChange().then(() => connection.abort());
  const reader = (await request(path, { signal: connection.signal })).body.getReader();
  for (let done = false; !done; ) {
    callback();
    const silence = setTimeout(() => connection.abort(), 30_000);
    ({ done } = await reader.read().finally(() => clearTimeout(silence)));
  }
}

/**
 * Keeps the last answer to a panel's question, with one request at a time. Each draw calls the returned function, and
 * gets `{value}` or `{problem}`, with `pending` while that is for an earlier key. An answer is never given outside its
 * scope, such as its series. The callback asks for another draw.
 */
export function inquiry(redraw) {
  let last = {};
  let busy = false;
  return (scope, key, ask) => {
    const current = last.scope === scope && last.key === key;
    if (!busy && (!current || Date.now() > last.retryAt)) {
      busy = true;
      ask()
        .then(
          (value) => ({ value }),
          ({ message }) => ({ problem: message, retryAt: Date.now() + RETRY_MILLIS }),
        )
        .then((outcome) => {
          [last, busy] = [{ scope, key, ...outcome }, false];
          redraw();
          if (outcome.retryAt) setTimeout(redraw, RETRY_MILLIS + 50);
        });
    }
    return { ...(last.scope === scope && last), pending: !current };
  };
}
