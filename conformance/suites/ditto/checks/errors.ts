import { NotApplicable } from "../../../results/verdicts.js";
import { isSuccess, type Reply } from "../../../wire/connection.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { thingPath, withQuery } from "../api.js";
import { checksOn, targets } from "../define-check.js";
import { expectStatus, expectThat, valueAt } from "../expect.js";
import { rules } from "../rules.js";
import { searchPath } from "../search.js";

const check = checksOn(targets.things);
const readingCheck = checksOn(targets.things, "reads");

function expectErrorBody({ status, text }: Reply): void {
  const body = parseJson(text) ?? text;
  expectThat(valueAt(body, "status") === status, `an error body with "status":${status}`, body, rules.errorBody);
}

export const errorChecks = [
  readingCheck("errors/body", rules.errorBody, async (space) => {
    expectErrorBody(await space.expect(404, "GET", thingPath(space.newId()), undefined, { rule: rules.notFound }));
    expectErrorBody(await space.expect(400, "GET", thingPath(space.namespace), undefined, { rule: rules.ids }));
    const badSearch = withQuery(searchPath, { filter: "eq(" });
    expectErrorBody(await space.expect(400, "GET", badSearch, undefined, { rule: rules.badRql }));
  }),

  check("errors/not-found", rules.notFound, async (space) => {
    const absent = space.claim(space.newId());
    const bare = await space.create();
    const { path } = await space.create({
      attributes: { n: 1 },
      features: { fan: { properties: { n: 1 } }, pump: {} },
    });
    const pointers = ["/attributes/none", "/attributes/n/below", "/features/none", "/features/none/properties"];
    const paths = [
      ...[absent, `${absent}/attributes`, `${bare.path}/attributes`, `${bare.path}/features`],
      ...[...pointers, "/features/pump/properties", "/features/fan/properties/none"].map((pointer) => path + pointer),
    ];
    for (const each of paths)
      for (const method of ["GET", "DELETE"]) expectErrorBody(await space.expect(404, method, each));
    await space.expect(404, "PUT", `${absent}/attributes/n`, 1);
  }),

  check("errors/json", rules.badJson, async (space) => {
    const { path, whole } = await space.create({ attributes: { n: 1 } });
    for (const method of ["PUT", "PATCH"])
      for (const pointer of ["", "/attributes/n"])
        expectErrorBody(await space.expect(400, method, path + pointer, undefined, { rawBody: '{"attributes":' }));
    await space.expectValue(path, whole);
  }),

  readingCheck("errors/unauthenticated", rules.unauthenticated, async (space) => {
    const { session, namespace } = space;
    if (session.setup.connection.server.headers.authorization === undefined)
      throw new NotApplicable("it needs -H 'Authorization: ...'");
    const [path, headers] = [thingPath(space.newId()), { authorization: undefined }];
    const reply = await session.send({ method: "GET", path, headers });
    if (isSuccess(reply.status) || reply.status === 404) throw new NotApplicable("the server asks for no credentials");
    expectStatus(reply, 401, `GET ${path} without credentials`);
    await space.expectNoStream(401, "/things", { namespaces: namespace }, headers);
    await space.expectNoStream(401, searchPath, { namespaces: namespace }, headers);
  }),
];
