import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { InputError } from "../../common/input/input-error.js";
import { globalLevels, scopedLevels } from "../../common/input/user.js";
import { dialectNames } from "../../generator/dialects/registry.js";
import { userKeys } from "../../generator/load/read-users.js";
import { configKeys, resolveConfig } from "../../generator/load/resolve-config.js";
import schema from "../../livespec.schema.json" with { type: "json" };
import { createProject, repoRoot } from "../support/project.js";

const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(schema);

test("the schema has the reader's keys and choices", () => {
  const { properties: user } = schema.definitions.user;
  expect(Object.keys(schema.properties)).toEqual(configKeys);
  expect(Object.keys(user)).toEqual(userKeys);
  expect(new Set(schema.properties.dialect.enum)).toEqual(new Set([...dialectNames(), null]));
  expect(user.access.properties.global.enum).toEqual(globalLevels);
  expect(user.access.additionalProperties.enum).toEqual(scopedLevels);
});

test("the schema and the reader agree on each kind of value in each place", () => {
  const values = [null, "rest", "admin", "none", true, [], ["rest"], [null], [["rest"]], {}, { name: "a" }, [{}], [7]];
  const configs = values.flatMap((value) => [
    ...[...configKeys, "other"].map((key) => ({ [key]: value })),
    { users: [value] },
    ...[...userKeys, "other"].map((key) => ({ users: [{ name: "a", [key]: value }] })),
    ...["global", "vpn/red"].map((key) => ({ users: [{ name: "a", access: { [key]: value } }] })),
  ]);
  // A schema cannot know which files exist, so each that a value could name does.
  const project = createProject({ rest: "", admin: "", none: "", true: "", 7: "" });
  const isRead = (config: object) => {
    try {
      return !!resolveConfig({ contract: project.write("livespec.yaml", JSON.stringify(config)), openapi: ["a"] });
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  expect(configs.filter((config) => isRead(config) !== fitsSchema(config))).toEqual([]);
  expect(new Set(configs.map(isRead))).toEqual(new Set([true, false]));
});

test.for(readdirSync(join(repoRoot, "specs")))("specs/%s fits the schema", (name) => {
  expect(fitsSchema(parse(readFileSync(join(repoRoot, "specs", name, "livespec.yaml"), "utf8")))).toBe(true);
});
