import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { displayPath, InputError } from "../../common/input/input-error.js";
import type { InputStore } from "../../common/input/input-files.js";
import { formatSize } from "../../common/input/input-limits.js";
import { contractLimits } from "../documents/contract-limits.js";

type Stored = ReturnType<InputStore>;

/** The files of one commit. It only reads git's objects, so the work tree and the index stay as they are. */
export class GitSnapshot {
  /** The files that git does not keep, which were left to the disk. */
  readonly untracked = new Set<string>();
  readonly #files = new Map<string, Stored>();

  private constructor(
    private readonly root: string,
    private readonly commit: string,
  ) {}

  static at(ref: string, folder: string): GitSnapshot {
    if (/^-|^$|\p{Cc}/u.test(ref))
      throw new InputError(`--base takes a branch, a tag or a commit, and ${JSON.stringify(ref)} is none.`);
    const top = git(folder, ["rev-parse", "--show-toplevel"]);
    if (top.status !== 0) {
      const [reason = ""] = top.stderr.toString().split("\n");
      const cause = reason.includes("not a git repository")
        ? "is not in a git repository"
        : `cannot be read by git (${reason})`;
      throw new InputError(`--base reads from git, and ${folder} ${cause}. Name both versions: livespec diff OLD NEW.`);
    }
    const root = realpathSync(lineOf(top));
    const commit = git(root, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`]);
    if (commit.status === 0) return new GitSnapshot(root, lineOf(commit));
    const hint =
      lineOf(git(root, ["rev-parse", "--is-shallow-repository"])) === "true"
        ? "This is a shallow clone, so fetch it first. For actions/checkout, set fetch-depth: 0."
        : "Check its spelling, or fetch it first.";
    throw new InputError(`git knows no branch, tag or commit "${ref}". ${hint}`);
  }

  readonly read: InputStore = (file) => {
    if (!this.#files.has(file)) this.load([file]);
    return this.#files.get(file);
  };

  /** Reads many files with one process. */
  load(files: string[]): void {
    const wanted = files.filter((file) => !this.#files.has(file) && this.#pathOf(file) !== undefined);
    const input = wanted.map((file) => `${this.commit}:${this.#pathOf(file) ?? ""}\n`).join("");
    const batch = git(this.root, ["cat-file", "--batch", "--follow-symlinks"], input);
    if (batch.status !== 0)
      throw new InputError(`git cannot read commit ${this.commit}: ${batch.stderr.toString().trim()}`);
    let offset = 0;
    for (const file of wanted) {
      const start = batch.stdout.indexOf("\n", offset) + 1;
      const [, kind, size] = /^(?:[\da-f]+ )?(\w+) (\d+)\n$/.exec(batch.stdout.toString("utf8", offset, start)) ?? [];
      offset = size === undefined ? start : start + Number(size) + 1;
      const blob = kind === "blob" ? batch.stdout.subarray(start, offset - 1) : undefined;
      this.#files.set(file, blob ?? (kind === "tree" ? "folder" : this.#elsewhere(file, kind === "symlink")));
    }
    for (const file of files) if (!this.#files.has(file)) this.#files.set(file, this.#elsewhere(file, true));
  }

  /** Undefined for a file outside the repository. */
  #pathOf(file: string): string | undefined {
    const [path] = [file, physical(file)]
      .map((each) => relative(this.root, each))
      .filter((each) => each.split(sep)[0] !== ".." && !isAbsolute(each));
    return path?.includes("\n") ? undefined : path?.replaceAll(sep, "/");
  }

  /** A file that the commit lacks may be in a submodule, or one that git ignores, as in `node_modules`. */
  #elsewhere(file: string, isOutside: boolean): Stored {
    const path = this.#pathOf(file) ?? "";
    for (let folder = path; !isOutside && folder !== "." && folder !== ""; folder = dirname(folder)) {
      if (!existsSync(join(this.root, folder, ".git"))) continue;
      const pinned = git(this.root, ["rev-parse", "--verify", "--quiet", `${this.commit}:${folder}`]);
      if (pinned.status === 0) return GitSnapshot.at(lineOf(pinned), join(this.root, folder)).read(file);
    }
    if (!isOutside && git(this.root, ["check-ignore", "--quiet", "--", `./${path}`]).status !== 0) return "missing";
    this.untracked.add(file);
    return undefined;
  }
}

/** With the links among its folders resolved, as git names it. */
function physical(file: string): string {
  const folder = dirname(file);
  if (folder === file) return file;
  return join(existsSync(folder) ? realpathSync(folder) : physical(folder), relative(folder, file));
}

function git(folder: string, args: string[], input?: string): SpawnSyncReturns<Buffer> {
  const env = { ...process.env, LC_ALL: "C", GIT_OPTIONAL_LOCKS: "0" };
  const result = spawnSync("git", args, { cwd: folder, input, env, maxBuffer: contractLimits.bytes });
  const { code } = (result.error ?? {}) as NodeJS.ErrnoException;
  if (code === "ENOENT") throw new InputError("--base needs git, which is not installed.");
  if (code === "ENOBUFS")
    throw new InputError(
      `The old version in ${displayPath(folder)} is over ${formatSize(contractLimits.bytes)}, the limit for a contract.`,
    );
  return result;
}

function lineOf({ stdout }: SpawnSyncReturns<Buffer>): string {
  return stdout.toString().replace(/\r?\n$/, "");
}
