import { messageOf } from "../../../runtime/base/json.js";
import { byId } from "./dom.js";

export interface Question {
  title: string;
  text: string;
  /** The label of the button that goes ahead. */
  action: string;
  /** Asks for a value, starting from this one. */
  value?: string;
  run(value: string): Promise<unknown>;
  /** Called once the dialog has closed after a success. */
  done(): void;
}

const dialog = byId("dialog", HTMLDialogElement);
const input = byId("dialog-value", HTMLInputElement);
const problem = byId("dialog-problem", HTMLElement);
const confirm = byId("dialog-confirm", HTMLButtonElement);
const cancel = byId("dialog-cancel", HTMLButtonElement);
cancel.onclick = () => dialog.close();

/** A dialog that stays open, with the reason, when the mock refuses. */
export function ask(question: Question): void {
  const { title, text, action, value } = question;
  byId("dialog-title", HTMLElement).textContent = title;
  byId("dialog-text", HTMLElement).textContent = text;
  byId("dialog-field", HTMLElement).hidden = input.disabled = value === undefined;
  input.value = value ?? "";
  problem.textContent = "";
  confirm.textContent = action;
  confirm.className = value === undefined ? "primary danger" : "primary";
  dialog.onsubmit = (event) => {
    event.preventDefault();
    if (confirm.ariaDisabled === "true") return;
    confirm.ariaDisabled = "true";
    question
      .run(input.value)
      .then(() => (dialog.close(), question.done()))
      .catch((error: unknown) => (problem.textContent = messageOf(error)))
      .finally(() => (confirm.ariaDisabled = null));
  };
  dialog.showModal();
  if (value === undefined) cancel.focus();
  else input.select();
}
