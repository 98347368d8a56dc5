import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { repoRoot } from "../support/programs.js";

export interface ProbedMock {
  url: string;
  ldapUrl: string;
  /** Heap and buffers after a full collection, without compiled code, which V8 adds and drops as it likes. */
  liveBytes(): Promise<number>;
}

const probe = `
  import { getHeapCodeStatistics } from "node:v8";
  process.on("disconnect", () => process.exit());
  process.on("message", () => {
    gc();
    gc();
    const { heapUsed, external } = process.memoryUsage();
    const code = getHeapCodeStatistics();
    process.send(heapUsed + external - code.code_and_metadata_size - code.bytecode_and_metadata_size);
  });`;

/** The command line, in a process that ends with this one. */
export async function startProbedMock(args: string[]): Promise<ProbedMock> {
  const child = fork(
    join(repoRoot, "dist/bin/livespec.js"),
    ["mock", ...args, "-p", "0", "--ldap-port", "0", "--quiet"],
    {
      execArgv: ["--expose-gc", `--import=data:text/javascript,${encodeURIComponent(probe)}`],
      stdio: ["ignore", "pipe", "inherit", "ipc"],
    },
  );
  child.on("exit", (code, signal) => {
    throw new Error(`The mock ended with ${String(code ?? signal)}`);
  });
  const [, url = "", ldapUrl = ""] = await new Promise<RegExpExecArray>((resolve) => {
    let printed = "";
    child.stdout?.on("data", (chunk: Buffer) => {
      const match = /listening on (\S+)\nLDAP on (\S+)\n/.exec((printed += chunk.toString()));
      if (match) resolve(match);
    });
  });
  const liveBytes = async (): Promise<number> => {
    child.send("measure");
    return Number((await once(child, "message"))[0]);
  };
  return { url, ldapUrl, liveBytes };
}
