import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished, type TestContext } from "vitest";
import { requireProgram } from "./outside.js";
import { freePort } from "./processes.js";

type Launch = (command: string, args: string[], ready: RegExp, env?: object) => Promise<RegExpExecArray>;

/** A server that starts when a test first asks for its port, and serves the rest of the file. */
function shared(start: (context: TestContext, launch: Launch, folder: string) => Promise<number>) {
  const stops: (() => unknown)[] = [];
  let started: Promise<number> | undefined;
  afterAll(async () => {
    for (const stop of stops.toReversed()) await stop();
  });
  const launch: Launch = (command, args, ready, env) => {
    // In a process group of its own, so that what it starts ends with it.
    const child = spawn(command, args, { env: { ...process.env, ...env }, detached: true });
    const exited = once(child, "exit");
    stops.push(() => child.exitCode === null && process.kill(-child.pid!, "SIGKILL") && exited);
    let output = "";
    return new Promise((resolve, reject) => {
      const read = (chunk: Buffer) => {
        const match = output.length < 1e6 && ready.exec((output += chunk.toString()));
        if (match) resolve(match);
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      exited.then(() => reject(new Error(`${command} ended:\n${output}`)), reject);
    });
  };
  return (program: string) => (context: TestContext) => {
    requireProgram(context, program);
    if (started) return started;
    const folder = mkdtempSync(join(tmpdir(), "livespec-"));
    stops.push(() => rmSync(folder, { recursive: true, force: true }));
    return (started = start(context, launch, folder));
  };
}

export const sharedMosquitto = () =>
  shared(async (context, launch, folder) => {
    const [port, config] = [await freePort(), join(folder, "mosquitto.conf")];
    writeFileSync(config, `listener ${port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n`);
    await launch(requireProgram(context, "mosquitto"), ["-c", config], /running/);
    return port;
  })("mosquitto");

/** librdkafka's test cluster, which stands in for Apache Kafka. It lives as long as its input is open. */
export const sharedKafka = () =>
  shared(async (_, launch) => {
    const args = ["-P", "-b", "127.0.0.1:1", "-t", "keep", "-X", "test.mock.num.brokers=1", "-d", "mock"];
    return Number((await launch("kcat", args, /bootstrap\.servers=127\.0\.0\.1:(\d+)\D/))[1]);
  })("kcat");

export const sharedRabbit = () =>
  shared(async (context, launch, folder) => {
    const [port, epmdPort, distributionPort] = [await freePort(), await freePort(), await freePort()];
    writeFileSync(join(folder, "rabbitmq.conf"), `listeners.tcp.1 = 127.0.0.1:${port}\n`);
    writeFileSync(join(folder, "plugins"), "[].\n");
    await launch(requireProgram(context, "epmd"), ["-d", "-address", "127.0.0.1", "-port", `${epmdPort}`], /running/);
    // Debian's script on the path changes to the system's user and folders.
    const own = "/usr/lib/rabbitmq/bin/rabbitmq-server";
    await launch(existsSync(own) ? own : "rabbitmq-server", [], /Starting broker\.\.\.[^]*completed/, {
      HOME: folder,
      ERL_EPMD_ADDRESS: "127.0.0.1",
      ERL_EPMD_PORT: `${epmdPort}`,
      RABBITMQ_NODENAME: "livespec@localhost",
      RABBITMQ_DIST_PORT: `${distributionPort}`,
      RABBITMQ_CONFIG_FILE: join(folder, "rabbitmq.conf"),
      RABBITMQ_MNESIA_BASE: join(folder, "data"),
      RABBITMQ_LOG_BASE: join(folder, "log"),
      RABBITMQ_ENABLED_PLUGINS_FILE: join(folder, "plugins"),
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
    });
    return port;
  })("rabbitmq-server");

/** A way to a port that a test can break and mend. It starts broken. */
export async function relayTo(target: number) {
  const sockets = new Set<Socket>();
  let isOpen = false;
  const server = createServer({ noDelay: true }, (near) => {
    if (!isOpen) return void near.resetAndDestroy();
    const far = connect({ host: "127.0.0.1", port: target, noDelay: true });
    for (const socket of [near, far]) sockets.add(socket.on("error", () => undefined));
    near.pipe(far).pipe(near);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const cut = () => {
    isOpen = false;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => void (cut(), server.close()));
  return { port: (server.address() as AddressInfo).port, cut, mend: () => void (isOpen = true) };
}
