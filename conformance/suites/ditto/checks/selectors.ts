import { withQuery } from "../api.js";
import { checksOn, targets } from "../define-check.js";
import { rules } from "../rules.js";
import { searchPath } from "../search.js";
import { fullBody } from "./things.js";

const check = checksOn(targets.things);
const unbalanced = ["attributes(site", "attributes(size(w)", "attributes/site)"];

export const selectorChecks = [
  check("selectors/paths", rules.selector, async (space) => {
    const { id: thingId, path } = await space.create(fullBody);
    const selections = {
      thingId: { thingId },
      attributes: { attributes: fullBody.attributes },
      "attributes/size/w,attributes/size/h": { attributes: { size: { w: 2, h: 3 } } },
      "thingId,attributes(site,size/w)": { thingId, attributes: { site: "dock", size: { w: 2 } } },
      "features(fan/properties(rpm,on),pump/properties/bar)": {
        features: { fan: { properties: { rpm: 900, on: true } }, pump: { properties: { bar: 2 } } },
      },
      "thingId,attributes/none,features/none/properties": { thingId },
      "attributes(site,none)": { attributes: { site: "dock" } },
    };
    for (const [fields, wanted] of Object.entries(selections)) await space.expectValue(path, wanted, { fields });
    const fields = "thingId,attributes/site";
    await space.expectValue("/things", [{ thingId, attributes: { site: "dock" } }], { ids: thingId, fields });
  }),

  check("selectors/wildcard", rules.wildcard, async (space) => {
    const { path } = await space.create({ features: { ...fullBody.features, lamp: { properties: { on: true } } } });
    const features = { fan: { properties: { rpm: 900 } }, pump: { properties: { rpm: 40 } } };
    await space.expectValue(path, { features }, { fields: "features/*/properties/rpm" });
  }),

  check("selectors/invalid", rules.badSelector, async (space) => {
    const { path } = await space.create(fullBody);
    for (const fields of ["", ...unbalanced]) await space.expect(400, "GET", withQuery(path, { fields }));
  }),

  checksOn(targets.changes, "reads")("selectors/invalid", rules.badSelector, async (space) => {
    for (const selector of unbalanced)
      for (const name of ["fields", "extraFields"])
        await space.expectNoStream(400, "/things", { namespaces: space.namespace, [name]: selector });
  }),

  checksOn(targets.search, "reads")("selectors/invalid", rules.badSelector, async (space) => {
    for (const fields of unbalanced)
      await space.expect(400, "GET", withQuery(searchPath, { namespaces: space.namespace, fields }));
  }),

  checksOn(targets.changes, "reads")("selectors/unknown", rules.unknownField, (space) =>
    space.expectNoStream(400, "/things", { namespaces: space.namespace, fields: "thingId,colour" }),
  ),
];
