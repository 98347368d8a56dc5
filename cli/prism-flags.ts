import { isIP } from "node:net";
import type { Command } from "commander";

const quietLevels = ["silent", "fatal", "error", "warn"];
const otherLevels = ["info", "debug", "trace"];

/** Lets a script that was written for Prism keep its flags. They are respelled as ours, and so stay out of the help. */
export function acceptPrismFlags(command: Command): void {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => parseOptions(respelled(args, command));
}

function respelled(args: string[], command: Command): string[] {
  const [word, ...rest] = args;
  if (word === undefined || word === "--") return args;
  const [flag = "", attached] = word.split(/=(.*)/s);
  const value = attached ?? rest[0] ?? "";
  const own = command.options.find(({ short, long }) => flag === short || flag === long);
  const then = (words: string[], takesValue: boolean): string[] => [
    ...words,
    ...respelled(rest.slice(takesValue && attached === undefined ? 1 : 0), command),
  ];
  if (own?.required) return then(attached === undefined ? args.slice(0, 2) : [word], true);
  // Before anything but an address, `-h` is still help.
  if (flag === "-h" && (isIP(value) !== 0 || value === "localhost")) return then(["--host", value], true);
  if (/^(-v|--verboseLevel)$/.test(flag) && [...quietLevels, ...otherLevels].includes(value))
    return then(quietLevels.includes(value) ? ["--quiet"] : [], true);
  const isBoolean = value === "true" || value === "false";
  if (!/^(-[dm]|--(dynamic|multiprocess|errors|(no-)?cors))$/.test(flag) || (attached !== undefined && !isBoolean))
    return then([word], false);
  const meaning = own ? [flag] : flag === "--cors" ? ["--cors-origin", "*"] : [];
  return then(value === "false" ? [] : meaning, isBoolean);
}
