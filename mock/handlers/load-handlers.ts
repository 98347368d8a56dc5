import { resolve } from "node:path";
import { didYouMean } from "../../common/input/did-you-mean.js";
import { InputError } from "../../common/input/input-error.js";
import { noteInputFile } from "../../common/input/input-files.js";
import { readText } from "../../common/input/read-text.js";
import { isObject, messageOf, preview } from "../../runtime/base/json.js";
import type { Contract } from "../../runtime/contract/contract.js";
import type { AnyMockHandler, MockHandlers } from "./handler-types.js";

/** By the name of the operation. */
export type HandlerSet = ReadonlyMap<string, AnyMockHandler>;

/** A text is the path of a TypeScript or JavaScript file. */
export async function loadHandlers(given: string | MockHandlers | undefined, contract: Contract): Promise<HandlerSet> {
  if (typeof given !== "string") return readHandlers(given ?? {}, contract);
  const file = resolve(given);
  const text = readText(file);
  const exported = await importAnew(file, text);
  const refuse = (cause: string, name?: string): InputError => {
    const line = name === undefined ? -1 : text.split("\n").findIndex((each) => each.includes(name));
    return new InputError(cause, { file, ...(line >= 0 && { line: line + 1 }) });
  };
  return readHandlers(exported, contract, refuse);
}

export function readHandlers(
  given: unknown,
  contract: Contract,
  refuse: (cause: string, name?: string) => InputError = (cause) => new InputError(cause),
): HandlerSet {
  if (!isObject(given))
    throw refuse(
      `handlers must be an object of functions by operation name, such as a file's default export, but are ${preview(given)}.`,
    );
  const set = new Map<string, AnyMockHandler>();
  for (const [name, handler] of Object.entries(given)) {
    if (handler === undefined) continue;
    if (typeof handler !== "function")
      throw refuse(`the handler ${name} must be a function, but is ${preview(handler)}.`, name);
    set.set(
      operationNamed(name, contract, (cause) => refuse(cause, name)),
      (handler as AnyMockHandler).bind(given),
    );
  }
  return set;
}

/** Takes an operation's name, its `operationId`, or a route such as `POST /orders`, and gives its name. */
export function operationNamed(
  text: string,
  { operations }: Contract,
  refuse = (cause: string): Error => new InputError(cause),
): string {
  const found =
    operations.find(({ name }) => name === text) ??
    operations.find(({ operationId, method, path }) => operationId === text || `${method} ${path}` === text);
  if (found) return found.name;
  const hint = didYouMean(
    text,
    operations.map(({ name }) => name),
  );
  throw refuse(`the contract has no operation ${preview(text)}.${hint || " livespec explain lists them."}`);
}

/** The file and the TypeScript that it imports are read again each time, which `--watch` needs. */
async function importAnew(file: string, text: string): Promise<unknown> {
  const { createJiti } = await import("jiti");
  const settings = { moduleCache: false, fsCache: false, interopDefault: false };
  const compiler = createJiti(file, settings);
  const jiti = createJiti(file, {
    ...settings,
    transform(source) {
      if (source.filename !== undefined) noteInputFile(source.filename);
      return { code: compiler.transform(source) };
    },
  });
  try {
    const module: unknown = await jiti.evalModule(text, { filename: file, async: true, forceTranspile: true });
    // CommonJS has no default export but the whole.
    return isObject(module) && (module.__esModule === true || "default" in module) ? module.default : module;
  } catch (error) {
    throw new InputError(`cannot be loaded: ${messageOf(error).replace(/\s*\n\s*/g, " ")}`, { file });
  }
}
