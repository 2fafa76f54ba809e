// The service's routes, with the token if it has one.

export class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

async function request(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(path, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (!response.ok) {
    throw new Refusal(response.status, (await response.json().catch(() => ({}))).detail ?? response.statusText);
  }
  return response;
}

export async function call(path, method = "GET", body = undefined) {
  const response = await request(path, {
    method,
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(60_000),
  });
  return response.json();
}

/** Calls back at each server-sent event, until the stream ends or falls silent. EventSource could not send the token. */
export async function listen(path, callback) {
  const connection = new AbortController();
  const reader = (await request(path, { signal: connection.signal })).body.getReader();
  for (let done = false; !done; ) {
    callback();
    const silence = setTimeout(() => connection.abort(), 30_000);
    ({ done } = await reader.read().finally(() => clearTimeout(silence)));
  }
}
