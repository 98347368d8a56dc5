import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { compile } from "../support/compile.js";
import { createProject } from "../support/project.js";
import { vault } from "./vault.js";

const program = `
import * as http from "node:http";
import type { Authenticators, Handlers } from "./api/handlers.js";
import { createHandler, createMiddleware, createServer, problemDetails, type ServerOptions } from "./api/server.js";

const authenticate = {
  oauth: async ({ token }) => (token ? { user: token, scopes: ["read"] } : undefined),
  basic: ({ username, password }) => password !== "" && username,
  header: ({ key }) => key.length,
  query: ({ key }) => key,
  cookie: ({ scopes }) => ({ scopes }),
  tls: () => null,
  ticket: () => true,
} satisfies Authenticators;
// @ts-expect-error A scheme with scopes must say which are granted.
export const unscoped: Authenticators["oauth"] = () => ({ user: "ann" });

type Mine = Handlers<Request, typeof authenticate>;
declare const rest: Mine;
const ok = (body: string | undefined) => ({ status: 200, body }) as const;
const mine: Mine = {
  ...rest,
  usual: ({ auth, request }) => ok(auth.oauth.user + request.headers.get("a")),
  either: ({ auth }) => ok(auth.header === undefined ? auth.basic : auth.query.trim()),
  // @ts-expect-error Nobody may have called.
  optional: ({ auth }) => ok(auth.oauth.user),
  chat: { async *stream({ auth }) { yield { event: "hello", data: auth.oauth.user }; } },
};
export const handler: (request: Request) => Promise<Response> = createHandler(mine, { authenticate, cors: true });
// @ts-expect-error These handlers count on auth.
createHandler(mine);
// @ts-expect-error They count on a Web request too.
createMiddleware(mine, { authenticate });

declare const plain: Handlers;
declare const portable: Handlers<unknown, typeof authenticate>;
declare const options: ServerOptions;
createServer(plain, options);
createServer(plain, { authenticate, formatError: problemDetails });
createServer(portable, { ...options, authenticate });
createHandler(plain, { authenticate: { ...authenticate } });
createHandler(portable, { authenticate });
createHandler({ ...(rest as unknown as Handlers<Request>), open: ({ request }) => ok(request.referrer) });
http.createServer(createMiddleware(plain));
// @ts-expect-error A scheme has no function.
createServer(plain, { authenticate: { oauth: authenticate.oauth } });
`;

test("auth and request are typed by the contract and the adapter, and the skeleton's advice compiles", async () => {
  const project = createProject({
    "openapi.json": JSON.stringify(vault.openapi),
    "asyncapi.json": JSON.stringify(vault.asyncapi),
    "livespec.yaml": "openapi: openapi.json\nasyncapi: asyncapi.json\n",
    "program.ts": program,
  });
  for (const skeleton of ["empty", "filled"])
    await generate({ contract: project.root, out: project.path("api"), skeleton: project.path(skeleton) });
  const [imports, , advice] = readFileSync(project.path("filled/authenticate.ts"), "utf8").split("\n\n");
  const findCaller = "declare function findCaller(...given: unknown[]): { scopes: string[] } | undefined;";
  project.write(
    "filled/authenticate.ts",
    [imports, findCaller, advice.split("//\n")[1].replace(/^\/\/ /gm, "")].join("\n"),
  );
  expect(await compile(project, {}, ["program.ts", "empty/main.ts", "filled/main.ts"])).toBe("");
});
