import { getOwn, isObject } from "../base/json.js";
import type { StreamSwitch } from "./channel.js";

interface Switchable {
  query?: object;
  body?: unknown;
}

/** Whether a request's decoded values ask for the stream. Undefined when they do not say. */
export function switchPosition(toggle: StreamSwitch, input: Switchable): boolean | undefined {
  const holder = input[toggle.in];
  const value = isObject(holder) ? getOwn(holder, toggle.name) : undefined;
  return value === undefined || value === null ? undefined : value === toggle.on;
}

/** The same request, asking for the stream or not. A body that has no fields stays as it is. */
export function withSwitch<Input extends Switchable>(
  input: Input,
  toggle: StreamSwitch | undefined,
  position: "on" | "off",
): Input {
  const holder = toggle && (input[toggle.in] ?? {});
  if (!toggle || !isObject(holder) || Object.getPrototypeOf(holder) !== Object.prototype) return input;
  return { ...input, [toggle.in]: { ...holder, [toggle.name]: toggle[position] } };
}
