import { decode, itemIn } from "../../../examples/subman-server/core/address.js";
import { HttpError } from "../../../generated/subman/server.js";
import { around, type Fault } from "./fault.js";

const nothing = () => undefined;

export const restFaults: Fault[] = [
  [
    "_url in a subscriber's REST body",
    "rest/list",
    "R1",
    (core) =>
      around(core, "view", (view, entry, stamps) =>
        "serviceId" in entry.fields ? { ...view(entry, stamps), _url: entry.address.path } : view(entry, stamps),
      ),
  ],
  [
    "a POST that overwrites",
    "rest/duplicate",
    "R2",
    ({ writes }) =>
      (writes.create = (write) => writes.save({ ...write, address: itemIn(write.address, String(write.body.id)) }, {})),
  ],
  [
    "id parts that need not agree",
    "rest/disagreement",
    "R2",
    ({ validation }) => (validation.requireAgreement = nothing),
  ],
  [
    "a foreign key that is not looked up",
    "rest/foreign-key",
    "R2",
    ({ validation }) => (validation.requireForeignKeys = nothing),
  ],
  ["a PUT that merges", "rest/replace", "R3", ({ writes }) => (writes.replace = (write) => writes.update(write))],
  [
    "a PUT that creates",
    "rest/replace-missing",
    "R3",
    ({ writes }) => (writes.replace = (write) => writes.save(write, {})),
  ],
  ["a PATCH that replaces", "rest/update", "R4", ({ writes }) => (writes.update = (write) => writes.replace(write))],
  [
    "a PATCH that skips null",
    "rest/update-null",
    "R4",
    ({ writes }) =>
      around(writes, "update", (update, write) =>
        update({
          ...write,
          body: Object.fromEntries(Object.entries(write.body).filter(([, value]) => value !== null)),
        }),
      ),
  ],
  [
    "a PATCH that appends to arrays",
    "rest/update-array",
    "R4",
    ({ writes }) =>
      around(writes, "save", (save, write, base) => {
        const appended = Object.entries(write.body).map(([name, value]) => [
          name,
          Array.isArray(value) ? [base[name] ?? [], value].flat() : value,
        ]);
        return save({ ...write, body: Object.fromEntries(appended) }, base);
      }),
  ],
  [
    "a DELETE that always prunes",
    "rest/delete-parent",
    "R5",
    ({ writes }) => around(writes, "remove", (remove, address) => remove(address, true)),
  ],
  [
    "a prune that leaves orphans",
    "rest/prune",
    "R5",
    ({ store }) => (store.remove = (before) => store.commit({ uuid: before.uuid, before })),
  ],
  [
    "a prune by path prefix",
    "rest/prune",
    "R5",
    ({ store }) =>
      (store.remove = ({ address }) =>
        store
          .all()
          .filter((each) => each.address.path.startsWith(address.path))
          .forEach((before) => store.commit({ uuid: before.uuid, before }))),
  ],
  [
    "a DELETE of nothing that succeeds",
    "rest/missing",
    "R6",
    ({ store, writes }) =>
      around(writes, "remove", (remove, address, prune) => store.find(address.path) && remove(address, prune)),
  ],
  [
    "a required field with a silent default",
    "rest/required",
    "R7",
    ({ writes }) =>
      around(writes, "create", (create, write) =>
        create("serviceId" in write.body ? { ...write, body: { serviceStatus: "enabled", ...write.body } } : write),
      ),
  ],
  ["a URI on any host", "rest/uri-host", "R8", ({ validation }) => (validation.requireOwnHost = nothing)],
  [
    "a profile that need not exist",
    "rest/uri-required",
    "R8",
    ({ validation }) => (validation.requireTarget = nothing),
  ],
  [
    "a filter by substring",
    "rest/filter",
    "R9",
    ({ filters }) => (filters.matches = (value, wanted) => String(value).includes(wanted)),
  ],
  ["a URI filter that is always decoded once", "rest/uri-filter", "R10", ({ filters }) => (filters.decodeUri = decode)],
  [
    "a URI filter that is always decoded twice",
    "rest/uri-filter",
    "R9",
    ({ filters }) => (filters.decodeUri = (raw) => decode(decode(raw))),
  ],
  [
    "timestamps that nobody asked for",
    "rest/timestamps",
    "R11",
    (core) => around(core, "view", (view, entry) => view(entry, true)),
  ],
  [
    "a modifyTimestamp that stands still",
    "rest/timestamps-later",
    "R11",
    (core) => around(core, "view", (view, entry, stamps) => view({ ...entry, modified: entry.created }, stamps)),
  ],
  [
    "a copy that is always recursive",
    "rest/copy-recursive",
    "R12",
    ({ writes }) => around(writes, "save", (save, write, base) => save({ ...write, copyRecursive: true }, base)),
  ],
  [
    "a PATCH copy that replaces",
    "rest/copy-over",
    "R12",
    ({ writes }) => around(writes, "save", (save, write, base) => save(write, write.copyUri ? {} : base)),
  ],
  [
    "a rename that does not decode the id",
    "rest/rename",
    "R13",
    ({ writes }) => around(writes, "rename", (rename, url, id) => rename(url, id.replaceAll("%2D", "%252D"))),
  ],
  [
    "400 for the rename of a collection",
    "rest/rename-refused",
    "R13",
    ({ writes }) =>
      around(writes, "rename", (rename, url, id) => {
        if (url.endsWith("/subscriber")) throw new HttpError(400, "That is a collection");
        return rename(url, id);
      }),
  ],
  [
    "the root's permissions for every item",
    "rest/permissions",
    "R16",
    ({ access }) => around(access, "permissionsBelow", (below, _, authorization) => below("", authorization)),
  ],
];

export const authFaults: Fault[] = [
  ["an expiry that is not checked", "auth/expired", "R15", ({ access }) => (access.hasExpired = () => false)],
  [
    "a signature that is not checked",
    "auth/bad-token",
    "R15",
    ({ access }) => (access.isGenuine = (token) => token.includes(".")),
  ],
  [
    "a token with alg none",
    "auth/bad-token",
    "R15",
    ({ access }) => around(access, "isGenuine", (isGenuine, token) => token.endsWith(".") || isGenuine(token)),
  ],
  [
    "streams that are open to all",
    "auth/no-token",
    "R15",
    ({ access }) =>
      around(access, "refusalOf", (refusalOf, call) => (call.url.includes("subscribe") ? undefined : refusalOf(call))),
  ],
  [
    "a 401 without WWW-Authenticate",
    "auth/listing",
    "R15",
    ({ access }) =>
      around(access, "refusalOf", (refusalOf, call) => {
        const refusal = refusalOf(call);
        return refusal && { ...refusal, headers: {} };
      }),
  ],
  [
    "writes that need only the scope to read",
    "auth/scope",
    "R15",
    ({ access }) => around(access, "scopesFor", (scopesFor, url) => scopesFor(url, "read")),
  ],
];
