import { isAbsolute, relative } from "node:path";

export interface Position {
  file: string;
  line?: number;
  column?: number;
}

/** A problem in what the user gave us. The message is complete, so it is shown without a stack trace. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    cause: string,
    readonly position?: Position,
  ) {
    super(withPosition(cause, position));
  }
}

const maxErrorsShown = 100;

/** Throws one error with a line for each of these, if there are any. */
export function throwAll(errors: InputError[]): void {
  const [first] = errors;
  if (!first) return;
  const lines = [...new Set(errors.map(({ message }) => message))];
  const hidden = lines.splice(maxErrorsShown).length;
  if (hidden > 0) lines.push(`There are ${hidden} more errors.`);
  throw Object.assign(new InputError(lines.join("\n")), { position: first.position });
}

export function withPosition(text: string, position?: Position): string {
  if (!position) return text;
  const { file, line, column = 1 } = position;
  return `${displayPath(file)}${line === undefined ? "" : `:${line}:${column}`}  ${text}`;
}

/** Relative to the working directory when the file is inside it. */
export function displayPath(file: string): string {
  const near = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return near.startsWith("..") ? file : near || ".";
}

const fileErrors: Record<string, string> = {
  ENOENT: "no such file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "this is a folder, not a file",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
};

export function describeFileError(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return fileErrors[code] ?? message;
}
