import { describe, expect, test } from "vitest";
import { releases, runMock, upgradedProject } from "./releases.js";
import { expectRecords } from "./stored-state.js";

/** Ditto's times are the directory's own. Only a dump holds them, and a load of anything else sets them anew. */
const withoutTimes = (key: string, value: unknown) => (key === "_created" || key === "_modified" ? undefined : value);

describe.for(releases)("what $name stored", (release) => {
  describe.for(release.scenarios)("for $name", ({ name, contract, reads }) => {
    const start = (...flags: string[]) => runMock(upgradedProject(release).root, [contract, ...flags]);
    const stateFor = (loaded: string, dump: string) =>
      JSON.parse(release.text(`${name}/${dump}`), loaded === dump ? undefined : withoutTimes);

    test.for(["dump.json", "export.ldif"])("%s opens whole, as a file and through the control route", async (file) => {
      const fromFile = await start("--fixtures", `recorded/${name}/${file}`);
      const loaded = await start("--empty");
      await loaded.load(release.text(`${name}/${file}`));
      for (const mock of [fromFile, loaded]) {
        expect(await mock.answers(reads)).toMatchObject(release.json(`${name}/answers.json`));
        await expectRecords(mock, stateFor(file, "dump.json"));
      }
    });

    test.for(["fixtures.yaml", "fixtures-dump.json"])("%s opens whole", async (file) => {
      const mock = await start("--fixtures", `recorded/${name}/${file}`);
      await expectRecords(mock, stateFor(file, "fixtures-dump.json"));
    });
  });
});
