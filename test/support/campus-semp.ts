// A made-up API in SEMP's conventions, in the form that a broker serves: three Swagger 2.0 files, every extension
// spelled out on every attribute but none in monitor, page limits in prose, and a private base for actions.
import { createProject } from "./project.js";

type Api = "config" | "monitor" | "action";
type Attributes = Record<string, object>;

interface Kind {
  name: string;
  /** The object's path. One that ends in no parameter is a single object. */
  path: string;
  ids?: Attributes;
  /** Only a kind with settings is in the config API. */
  settings?: Attributes;
  state?: Attributes;
  /** The arguments of each action. */
  actions?: Record<string, Attributes>;
  maxCount?: number;
  isDeprecated?: boolean;
}

const word = { type: "string", minLength: 1, maxLength: 32 };
const text = (more = {}) => ({ type: "string", minLength: 0, maxLength: 64, "x-default": "", ...more });
const flag = (more = {}) => ({ type: "boolean", "x-default": false, ...more });
const number = (more = {}) => ({ type: "integer", format: "int64", minimum: 0, maximum: 900, "x-default": 5, ...more });
const secret = text({ "x-writeOnly": true, "x-opaque": true, "x-sensitive": true });
const argument = { ...word, "x-required": true, "x-writeOnly": true };
const counter = { type: "integer", format: "int64" };
const ref = (name: string) => ({ $ref: `#/definitions/${name}` });

const campus = "/campuses/{campusName}";
const kinds: Kind[] = [
  {
    name: "Estate",
    path: "/",
    settings: { heatingEnabled: flag() },
    actions: { appointWarden: { campusName: argument } },
  },
  { name: "About", path: "/about", settings: {}, actions: {} },
  { name: "AboutApi", path: "/about/api", settings: { platform: word, sempVersion: word }, actions: {} },
  {
    name: "AboutUser",
    path: "/about/user",
    settings: { username: word, globalAccessLevel: word },
    actions: { logout: {} },
  },
  {
    name: "AboutUserCampus",
    path: "/about/user/campuses/{campusName}",
    ids: { campusName: word },
    settings: { accessLevel: word },
    actions: {},
  },
  { name: "Boiler", path: "/boiler", actions: { bleed: {} } },
  {
    name: "Archive",
    path: "/archives/{archiveName}",
    ids: { archiveName: word },
    settings: { sealed: flag({ "x-readOnlyOther": true }), curator: text() },
  },
  {
    name: "Campus",
    path: campus,
    ids: { campusName: { ...word, pattern: "^[^*?]+$" } },
    settings: {
      enabled: flag(),
      maxVisitors: number({ "x-default": undefined, "x-complexDefault": "visitorsOfPlatform()" }),
    },
    state: { visitCount: counter },
    actions: { resetCounters: {} },
  },
  {
    name: "CampusRoom",
    path: `${campus}/rooms/{roomName}`,
    ids: { roomName: { ...word, maxLength: 200 } },
    settings: {
      enabled: flag(),
      caretaker: text(),
      seats: number(),
      layout: { type: "string", enum: ["rows", "circle"], "x-default": "rows", "x-requiresDisable": ["enabled"] },
      lightsEnabled: flag({ "x-autoDisable": ["enabled"] }),
      noiseAlarm: ref("Alarm"),
    },
    state: { noteCount: counter },
    actions: { deleteNotes: {}, swapWith: { otherRoomName: argument } },
  },
  {
    name: "CampusRoomBooking",
    path: `${campus}/rooms/{roomName}/bookings/{subject}`,
    ids: { subject: { ...word, maxLength: 250 } },
    settings: {},
  },
  {
    name: "CampusRoomNote",
    path: `${campus}/rooms/{roomName}/notes/{noteId}`,
    ids: { noteId: counter },
    state: { length: counter },
    actions: { delete: {} },
  },
  {
    name: "CampusCabinet",
    path: `${campus}/cabinets/{cabinetName}`,
    ids: { cabinetName: word },
    settings: { locked: flag() },
    maxCount: 500,
  },
  {
    name: "CampusCabinetLoan",
    path: `${campus}/cabinets/{cabinetName}/loans/{loanName}`,
    ids: { loanName: word },
    settings: { days: number() },
  },
  {
    name: "CampusShuttle",
    path: `${campus}/shuttles/{stopName},{direction}`,
    ids: { stopName: word, direction: { type: "string", enum: ["inbound", "outbound"] } },
    settings: {
      enabled: flag(),
      driver: text({ "x-requires": ["pin"] }),
      pin: { ...secret, "x-requires": ["driver"] },
    },
    actions: { recall: {} },
  },
  {
    name: "CampusRole",
    path: `${campus}/roles/{roleName}`,
    ids: { roleName: word },
    settings: { nightAccess: flag() },
  },
  {
    name: "CampusBadge",
    path: `${campus}/badges/{badgeName}`,
    ids: { badgeName: word },
    settings: { enabled: flag(), roleName: text({ "x-default": "default" }), pin: secret },
  },
  {
    name: "CampusSafe",
    path: `${campus}/safes/{safeName}`,
    ids: { safeName: word },
    settings: { combination: secret },
  },
  {
    name: "CampusPager",
    path: `${campus}/pagers/{pagerName}`,
    ids: { pagerName: word },
    settings: { loud: flag() },
    isDeprecated: true,
  },
  {
    name: "CampusVisitor",
    path: `${campus}/visitors/{visitorName}`,
    ids: { visitorName: word },
    state: { minutes: counter },
    actions: { escortOut: {} },
  },
];

const annotations = {
  "/campuses": { builtIn: ["default"], accessScope: "campus" },
  [`${campus}/rooms`]: { holdsParent: true },
  [`${campus}/cabinets/{cabinetName}/loans`]: { holdsParent: true },
  [`${campus}/roles`]: { builtIn: ["default"] },
  [`${campus}/badges`]: { builtIn: ["default"], uses: { roleName: `${campus}/roles` } },
};

const mapValues = (attributes: Attributes, change: (value: any, name: string) => object) =>
  Object.fromEntries(Object.entries(attributes).map(([name, value]) => [name, change(value, name)]));
const object = (properties: object, more = {}) => ({ type: "object", properties, ...more });
const collectionOf = ({ path }: Kind) => path.replace(/\/[^/]*$/, "");
const join = (path: string, segment: string) => `${path.replace(/\/$/, "")}/${segment}`;
const capital = (name: string) => name[0].toUpperCase() + name.slice(1);
const isIn = (api: Api, kind: Kind) =>
  ({ config: kind.settings, monitor: kind.settings ?? kind.state, action: kind.actions })[api];
const ancestorsOf = ({ path }: Kind) => kinds.filter((other) => other.ids && path.startsWith(`${other.path}/`));
const childrenOf = (api: Api, { path }: Kind) =>
  kinds.filter(
    (other) =>
      other.ids && isIn(api, other) && collectionOf(other) === join(path, collectionOf(other).split("/").at(-1)!),
  );

function spelledOut(attribute: any, scope: string) {
  if (attribute.$ref) return attribute;
  const no = [
    "deprecated",
    "identifying",
    "identifyingDirect",
    "opaque",
    "readOnlyOther",
    "readOnlyPost",
    "requiredPost",
    "sensitive",
    "writeOnly",
  ];
  return {
    ...Object.fromEntries(no.map((name) => [`x-${name}`, false])),
    "x-accessLevels": {
      get: `${scope}/read-only`,
      ...Object.fromEntries(["patch", "post", "put"].map((method) => [method, `${scope}/read-write`])),
    },
    "x-autoDisable": [],
    "x-requiresDisable": [],
    "x-configSyncDefault": attribute["x-default"],
    "x-type": "internal",
    ...attribute,
  };
}

function attributesOf(api: Api, kind: Kind): Attributes {
  const identifying = { "x-identifying": true, "x-readOnlyOther": true };
  const inherited = Object.assign({}, ...ancestorsOf(kind).map(({ ids }) => ids));
  const ids = {
    ...mapValues(inherited, (id) => ({ ...id, ...identifying, "x-readOnlyPost": true })),
    ...mapValues(kind.ids ?? {}, (id) => ({
      ...id,
      ...identifying,
      "x-identifyingDirect": true,
      "x-requiredPost": true,
    })),
  };
  const all = { ...ids, ...((api !== "action" || kind.path.startsWith("/about")) && kind.settings) };
  const scope = kind.path.startsWith(campus) ? "campus" : "global";
  if (api !== "monitor") return mapValues(all, (attribute) => spelledOut(attribute, scope));
  const readable = Object.entries<any>({ ...all, ...kind.state }).filter(([, each]) => !each["x-writeOnly"]);
  return mapValues(Object.fromEntries(readable), ({ $ref, type, format, enum: choices }) => ({
    $ref,
    type,
    format,
    enum: choices,
  }));
}

function documentOf(api: Api) {
  const paths: Record<string, object> = {};
  // A level is given in percent or in decibels, never both.
  const levels = (unit: string, other: string) =>
    Object.fromEntries(
      [
        ["quiet", "loud"],
        ["loud", "quiet"],
      ].map(([end, partner]) => {
        const rules = { "x-requires": [partner + unit], "x-conflicts": [`quiet${other}`, `loud${other}`] };
        const level = number({ maximum: 100, "x-default": unit === "Percent" ? 5 : undefined, ...rules });
        return [end + unit, spelledOut(level, "campus")];
      }),
    );
  const definitions: Attributes = {
    Alarm: object({ ...levels("Percent", "Decibels"), ...levels("Decibels", "Percent") }),
    SempMeta: object(
      {
        responseCode: counter,
        count: counter,
        request: object({ method: { type: "string" }, uri: { type: "string" } }),
        paging: object({ cursorQuery: { type: "string" }, nextPageUri: { type: "string" } }),
        error: object({ code: counter, status: { type: "string" }, description: { type: "string" } }),
      },
      { required: ["request", "responseCode"] },
    ),
    SempMetaOnlyResponse: object({ meta: ref("SempMeta") }, { required: ["meta"] }),
  };

  for (const kind of kinds.filter((each) => isIn(api, each))) {
    const { name, path, ids, maxCount = 100 } = kind;
    const add = (
      method: string,
      at: string,
      operationId: string,
      answer: string,
      queries: string[],
      body?: string,
      more = {},
    ) => {
      const parameters = [
        ...(at.match(/(?<=\{)\w+/g) ?? []).map((id) => ({ name: id, in: "path", required: true, type: "string" })),
        ...queries.map((query) => ({ $ref: `#/parameters/${query}` })),
        ...(body ? [{ name: "body", in: "body", required: true, schema: ref(body) }] : []),
      ];
      const responses = {
        200: { description: "Done", schema: ref(`${answer}Response`) },
        default: { description: "Refused", schema: ref("SempMetaOnlyResponse") },
      };
      const operation = {
        operationId,
        parameters,
        responses,
        security: [{ basicAuth: [] }],
        deprecated: kind.isDeprecated,
        ...more,
      };
      paths[at] = { ...paths[at], [method]: operation };
    };
    const children = childrenOf(api, kind).map((child) => collectionOf(child).split("/").at(-1)!);
    const actions = api === "action" ? Object.entries(kind.actions ?? {}) : [];
    const links = ["uri", ...[...children, ...actions.map(([action]) => action)].map((each) => `${each}Uri`)];
    const parts = {
      data: ref(name),
      links: ref(`${name}Links`),
      ...(api === "monitor" && { collections: ref(`${name}Collections`) }),
    };
    const envelope = (content: object) => object({ ...content, meta: ref("SempMeta") }, { required: ["meta"] });
    definitions[name] = object(attributesOf(api, kind));
    definitions[`${name}Links`] = object(Object.fromEntries(links.map((link) => [link, { type: "string" }])));
    definitions[`${name}Collections`] = object(
      Object.fromEntries(children.map((child) => [child, object({ count: counter })])),
    );
    definitions[`${name}Response`] = envelope(parts);
    definitions[`${name}ListResponse`] = envelope(mapValues(parts, (items) => ({ type: "array", items })));

    const reading = api === "config" ? ["select", "opaquePassword"] : ["select"];
    add("get", path, `get${name}`, name, reading);
    if (ids) {
      const description = `Maximum number of objects on a page: ${maxCount}.`;
      add(
        "get",
        collectionOf(kind),
        `get${name}List`,
        `${name}List`,
        [...reading, "count", "cursor", "where"],
        undefined,
        { description },
      );
    }
    for (const [action, properties] of actions) {
      const access = { "x-accessLevels": { put: path.startsWith("/about") ? "global/none" : "campus/read-write" } };
      definitions[name + capital(action)] = object(
        mapValues(properties, (each) => spelledOut(each, "campus")),
        access,
      );
      add("put", join(path, action), `do${name}${capital(action)}`, "SempMetaOnly", [], name + capital(action));
    }
    if (api !== "config" || path.startsWith("/about")) continue;
    const hasSettings = Object.keys(kind.settings!).length > 0;
    if (hasSettings) add("patch", path, `update${name}`, name, reading, name);
    if (!ids) continue;
    if (hasSettings) add("put", path, `replace${name}`, name, reading, name);
    add("post", collectionOf(kind), `create${name}`, name, reading, name);
    add("delete", path, `delete${name}`, "SempMetaOnly", []);
  }

  const list = { type: "array", items: { type: "string" }, collectionFormat: "csv" };
  const queries = {
    count: { type: "integer", minimum: 1, default: 10 },
    cursor: { type: "string" },
    opaquePassword: { type: "string" },
    select: list,
    where: list,
  };
  return {
    swagger: "2.0",
    info: { title: `Campus ${api}`, version: "7.1.0" },
    host: "example.org",
    basePath: `/SEMP/v2/${api === "action" ? "__private_action__" : api}`,
    consumes: ["application/json"],
    produces: ["application/json"],
    securityDefinitions: { basicAuth: { type: "basic" } },
    parameters: mapValues(queries, (query, name) => ({ name, in: "query", ...query })),
    paths,
    definitions,
  };
}

/** Writes the documents of some APIs, and gives them as the options of `loadContract`. */
export function campusFiles(apis: readonly string[]) {
  const project = createProject();
  const actions = Object.entries(annotations).map(([path, keys]) => ({
    target: `$.paths['${path}']`,
    update: { "x-livespec": keys },
  }));
  return {
    openapi: apis.map((api) => project.write(`${api}.json`, JSON.stringify(documentOf(api as Api)))),
    overlay: [project.write("overlay.json", JSON.stringify({ overlay: "1.0.0", actions }))],
  };
}
