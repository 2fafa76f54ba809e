// The OpenAPI document or the metrics, shown in the page, since a plain link cannot carry the token.

import { place } from "./address.js";
import { inquiry, request } from "./api.js";
import { say } from "./dom.js";
import { redraw } from "./redraw.js";

export const DOCUMENTS = {
  openapi: { title: "The OpenAPI document of the REST API", path: "q/openapi?format=json" },
  metrics: { title: "This instance's metrics", path: "q/metrics" },
};

const ask = inquiry(() => redraw("document"));
let visit = 0;

addEventListener("hashchange", () => visit++);

export function drawDocument() {
  const { title, path } = DOCUMENTS[place().page];
  const { value, problem } = ask(visit, path, async () => (await request(path)).text());
  say("document-title", title);
  say("document-text", `A program gets this from ${path}, with the header "Authorization: Bearer TOKEN".`);
  say("document-body", value ?? (problem ? `It could not be read: ${problem}.` : "Loading"));
}
