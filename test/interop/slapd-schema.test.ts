import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { notesApi } from "../support/notes-api.js";
import { requireProgram } from "../support/outside.js";
import { runProgram } from "../support/processes.js";
import { createProject, repoRoot } from "../support/project.js";

test("OpenLDAP loads directory.schema, also where fields clash with its own names", async (context) => {
  const slaptest = requireProgram(context, "slaptest");
  const fields = [
    "name",
    "Name",
    "cn",
    "mail",
    "description",
    "objectClass",
    "snake_case",
    "snakeCase",
    "größe",
    "1st",
    "名",
  ];
  const project = createProject({
    "api.yaml": notesApi + fields.map((field) => `        ${field}: { type: string }\n`).join(""),
  });
  await generate({ contract: project.path("api.yaml"), out: project.path("api") });

  for (const schema of [join(repoRoot, "generated/subman/directory.schema"), project.path("api/directory.schema")]) {
    const standard = ["core", "cosine", "inetorgperson", "nis"].map((name) => `/etc/ldap/schema/${name}.schema`);
    const config = project.write("slapd.conf", [...standard, schema].map((file) => `include "${file}"\n`).join(""));
    expect(await runProgram(slaptest, ["-u", "-f", config])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("succeeded"),
    });
  }
});
