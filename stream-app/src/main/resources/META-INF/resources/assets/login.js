// The form that asks for the service's token. The token is kept until the tab is closed.

import { isSendable, token } from "./api.js";
import { $, say } from "./dom.js";

/** Chat programs and word processors put these around what is copied. No token can hold one. */
const WRAPPING = /^[\s“”„‘’«»\u200b]+|[\s“”„‘’«»\u200b]+$/g;

let unsendable = false;

export function wireLogin(refresh) {
  $("login").addEventListener("submit", (event) => {
    event.preventDefault();
    const typed = $("token").value.replace(WRAPPING, "");
    unsendable = !isSendable(typed);
    say("login-text", unsendable ? "That cannot be the token, which has only plain ASCII characters." : "");
    if (unsendable) return;
    sessionStorage.setItem("token", typed);
    refresh();
  });
}

/** The form stays through a failure that says nothing about the token. */
export function drawLogin(problem) {
  if (problem && problem.status !== 401) return;
  const opens = problem && $("login").hidden;
  $("login").hidden = !problem;
  if (opens) $("token").focus();
  if (!problem) $("token").value = "";
  else if (problem.token && problem.token === token() && !unsendable) {
    say("login-text", "The service did not accept that token.");
  }
}
