import { didYouMean } from "../../common/input/did-you-mean.js";
import { InputError } from "../../common/input/input-error.js";
import type { Channel, Contract, Operation } from "../../runtime/contract/contract.js";
import { allChannelsOf } from "../../runtime/contract/messages.js";
import type { SetFault } from "./world-types.js";

type Kind = SetFault["kind"];
type FaultOf<K extends Kind> = SetFault & { kind: K };

/** What a fault may name to strike a request or stream. */
export interface Subject {
  names: readonly string[];
  streamId?: number;
}

export const syncrepl = "syncrepl";

const requestKinds: Kind[] = ["delay", "error", "drop"];
const messageKinds: Kind[] = ["duplicate", "reorder"];
const settings: Record<Kind, { required?: string; optional: string[] }> = {
  delay: { required: "ms", optional: [] },
  error: { required: "status", optional: ["message"] },
  drop: { optional: ["handled"] },
  cut: { optional: ["afterEvents", "stream"] },
  duplicate: { optional: ["stream"] },
  reorder: { optional: ["ms", "stream"] },
  cutRename: { optional: ["stream"] },
  withholdReady: { optional: ["stream"] },
  expireCookies: { optional: [] },
};

const neededStreams: Partial<Record<Kind, string>> = {
  cutRename: "stream that tells of renames",
  withholdReady: "stream with a ready event",
};

/** The faults that are set, oldest first. */
export class Faults {
  all: readonly SetFault[] = [];
  #lastId = 0;

  add(fault: Omit<SetFault, "id">): SetFault {
    const added = { ...fault, id: ++this.#lastId } as SetFault;
    this.all = [...this.all, added];
    return added;
  }

  clear(isCleared: (fault: SetFault) => boolean): void {
    this.all = this.all.filter((fault) => !isCleared(fault));
  }

  /** The first fault of a kind that is due for a subject. One that was set for once is then gone. */
  strike<K extends Kind>(
    kind: K,
    subject: Subject,
    isDue: (fault: FaultOf<K>) => boolean = () => true,
  ): FaultOf<K> | undefined {
    const fault = this.all.find(
      (each): each is FaultOf<K> => each.kind === kind && concerns(each, subject) && isDue(each as FaultOf<K>),
    );
    if (fault?.once) this.clear((each) => each === fault);
    return fault;
  }
}

function concerns(fault: SetFault, { names, streamId }: Subject): boolean {
  const isOtherStream = "stream" in fault && fault.stream !== undefined && fault.stream !== streamId;
  return !isOtherStream && (fault.on === undefined || names.includes(fault.on));
}

export function routeOf({ method, path }: Operation): string {
  return `${method} ${path}`;
}

/** Refuses a fault that could never strike, which would leave a test passing for no reason. */
export function checkFault(
  fault: { kind: Kind; on?: string },
  contract: Contract,
  tellsOfRenames: (channel: Channel) => boolean,
): void {
  const { operations, basePath } = contract;
  const { kind, on } = fault;
  const { required, optional } = settings[kind];
  const given = Object.entries(fault as object).flatMap(([key, value]) => (value === undefined ? [] : key));
  if (required !== undefined && !given.includes(required))
    throw new InputError(`A fault of the kind ${kind} needs "${required}".`);
  const stray = given.find((key) => !["id", "kind", "on", "once", required, ...optional].includes(key));
  if (stray !== undefined) throw new InputError(`A fault of the kind ${kind} takes no "${stray}".`);

  const streams = allChannelsOf(contract).filter((channel) => canMeet(kind, channel, tellsOfRenames));
  const meetsRequests = requestKinds.includes(kind);
  const meeting = operations.filter(
    ({ name }) =>
      meetsRequests || streams.some(({ stream }) => stream?.operation === name || stream?.itemOperation === name),
  );
  const names = [...streams, ...(meetsRequests ? operations : [])].map(({ name }) => name);
  const targets = [
    ...names,
    ...meeting.map(routeOf),
    ...(meetsRequests || messageKinds.includes(kind) ? [] : [syncrepl]),
  ];
  if (on === undefined || targets.includes(on)) return;
  const what = meetsRequests ? "operation or stream" : (neededStreams[kind] ?? "stream");
  const hint = didYouMean(on.replace(` ${basePath}/`, " /"), targets);
  throw new InputError(`A fault of the kind ${kind} cannot be on "${on}", which is no ${what}.${hint}`);
}

function canMeet(kind: Kind, channel: Channel, tellsOfRenames: (channel: Channel) => boolean): boolean {
  const { stream, paths, transports = [] } = channel;
  if (requestKinds.includes(kind)) return (stream ?? paths) !== undefined;
  // A webhook has no connection that lasts, and no cookie.
  if (!stream && !transports.some((each) => each !== "webhook" || messageKinds.includes(kind))) return false;
  if (kind === "cutRename") return tellsOfRenames(channel);
  return kind !== "withholdReady" || channel.messages.some(({ event }) => event === "ready");
}
