// The bearer token, and the dialog that asks for one.

import { fill, find, onSubmit, show } from "./dom.js";
import { keep, recall } from "./storage.js";

const dialog = find("token-dialog", HTMLDialogElement);
const input = find("token", HTMLInputElement);

let token = String(recall("token") ?? "");
/** @type {Promise<boolean> | null} Calls that are refused together share one question. */
let question = null;

export function currentToken() {
  return token;
}

/**
 * Resolves to whether a token was entered.
 * @param {string} refusal What the server said of the last one.
 */
export function askForToken(refusal) {
  question ??= new Promise((resolve) => {
    fill("token-problem", token !== "" && refusal);
    dialog.returnValue = "";
    dialog.addEventListener("close", () => {
      question = null;
      resolve(dialog.returnValue === "entered");
    }, { once: true });
    dialog.showModal();
  });
  return question;
}

/** @param {string} value */
function setToken(value) {
  token = value;
  keep("token", value || null);
  show("forget-token", value !== "");
}

onSubmit("token-form", () => {
  // A token copied from a message often comes with line breaks, or with its header's first word.
  const entered = input.value.replace(/^\s*Bearer\s/i, "").replace(/\s/g, "");
  if (!/^[!-~]+$/.test(entered)) {
    fill("token-problem", "That is not a token. Copy it again, whole.");
    return;
  }
  setToken(entered);
  input.value = "";
  dialog.close("entered");
});
find("token-cancel", HTMLButtonElement).addEventListener("click", () => dialog.close());
find("forget-token", HTMLButtonElement).addEventListener("click", () => {
  setToken("");
  location.reload();
});
show("forget-token", token !== "");
