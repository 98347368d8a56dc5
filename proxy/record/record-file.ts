import { accessSync, constants, copyFileSync, existsSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { stringify } from "yaml";
import { describeFileError, displayPath, InputError } from "../../common/input/input-error.js";
import { writeAll } from "../../generator/emit/output-folder.js";
import { toJson } from "../../runtime/base/exact-json.js";
import { buildFixtures } from "./build-fixtures.js";
import type { Recorder } from "./recorder.js";

/** The file of `--record`. A path that will not do is refused at once, before any traffic is lost to it. */
export class RecordFile {
  readonly #file: string;

  constructor(given: string, contractFiles: string[]) {
    const file = (this.#file = realPathOf(resolve(given)));
    const refuse = (cause: string): never => {
      throw new InputError(cause, { file });
    };
    if (contractFiles.map(realPathOf).includes(file))
      refuse("--record names the file to write, and this one is part of the contract.");
    if (existsSync(file) && !statSync(file).isFile()) refuse("cannot be written: it is not a plain file.");
    if (!/\.(ya?ml|json)$/i.test(file)) refuse("--record writes YAML or JSON, so the name must end in .yaml or .json.");
    try {
      accessSync(`${dirname(file)}/.`, constants.W_OK);
      if (existsSync(file)) accessSync(file, constants.R_OK | constants.W_OK);
    } catch (error) {
      refuse(
        `cannot be written: ${existsSync(dirname(file)) ? describeFileError(error) : "its folder does not exist"}.`,
      );
    }
  }

  /** Gives what to tell the user. */
  async write(recorder: Recorder): Promise<string[]> {
    const file = this.#file;
    const { fixtures, notes } = await buildFixtures(recorder);
    const count = Object.values(fixtures).flat().length;
    if (recorder.seen.all().length === 0 && existsSync(file))
      return [`No records were seen, so ${displayPath(file)} is as it was.`, ...notes];
    const text = /\.json$/i.test(file)
      ? `${toJson(fixtures, 2)}\n`
      : stringify(fixtures, { aliasDuplicateObjects: false, lineWidth: 0 });
    const backup = this.#keepEarlier();
    writeAll(new Map([[file, text]]));
    return [
      `Records written to ${displayPath(file)}: ${count}`,
      ...notes.map((note) => `  ${note}`),
      ...(backup === undefined ? [] : [`What the file held before is in ${displayPath(backup)}.`]),
    ];
  }

  #keepEarlier(): string | undefined {
    const file = this.#file;
    if (!statSync(file, { throwIfNoEntry: false })?.size) return undefined;
    let backup = `${file}.bak`;
    for (let number = 2; existsSync(backup); number++) backup = `${file}.${number}.bak`;
    try {
      copyFileSync(file, backup, constants.COPYFILE_EXCL);
    } catch (error) {
      throw new InputError(`cannot be written: ${describeFileError(error)}.`, { file: backup });
    }
    return backup;
  }
}

function realPathOf(file: string): string {
  return existsSync(file) ? realpathSync(file) : file;
}
