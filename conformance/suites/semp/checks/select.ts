import { filterKeys, isObject, type JsonObject } from "../../../../runtime/base/json.js";
import { demandSame } from "../answer.js";
import { check, isChangeable, on } from "../define-check.js";
import { codes, rules } from "../rules.js";

/** Lists for `select`, each with what it leaves of an object. */
function selections(object: JsonObject, id: string): [string[], JsonObject][] {
  const only = (keeps: (name: string) => boolean): JsonObject => filterKeys(object, keeps);
  const plain = Object.keys(object).filter((name) => name !== id && !isObject(object[name]));
  const [first = id, last = id] = [plain[0], plain.at(-1)];
  const [start, end] = [first.slice(0, 1), last.slice(-3)];
  const cases: [string[], JsonObject][] = [
    [[], object],
    [["*"], object],
    [[id], only((name) => name === id)],
    [[id, first, last], only((name) => [id, first, last].includes(name))],
    [[`-${first}`], only((name) => name !== first)],
    [[id, `${start}*`], only((name) => name === id || name.startsWith(start))],
    [[id, `*${end}`], only((name) => name === id || name.endsWith(end))],
    [[id, `${first}*`], only((name) => name === id || name.startsWith(first))],
    [[id, `${start}*`, `-${first}`], only((name) => name !== first && (name === id || name.startsWith(start)))],
  ];
  const [holder, nested] = Object.entries(object).find(([, value]) => isObject(value)) ?? [];
  const [inner, ...others] = isObject(nested) ? Object.keys(nested) : [];
  if (holder === undefined || inner === undefined || !isObject(nested) || others.length === 0) return cases;
  const own = only((name) => name === id);
  return [
    ...cases,
    [[id, holder], { ...own, [holder]: nested }],
    [[id, `${holder}.${inner}`], { ...own, [holder]: { [inner]: nested[inner] } }],
    [[`-${holder}.${inner}`], { ...object, [holder]: filterKeys(nested, (name) => name !== inner) }],
  ];
}

export const selectChecks = [
  check("query/select", rules.select, on.main, async (space, kind) => {
    const own = await space.make(kind);
    const { object } = (await space.config.get(own.path)).ok();
    const id = kind.id.field;
    for (const [select, expected] of selections(object, id)) {
      (await space.config.get(own.path, { select })).showsOnly(expected);
      const listed = (await space.config.list(own.home, { select })).find((each) => each[id] === object[id]);
      demandSame(listed, expected, `the object in ${own.home} with select=${select.join(",")}`);
    }
  }),

  check("query/select-on-write", rules.select, on.mainIf(isChangeable), async (space, kind) => {
    const own = await space.draft(kind);
    const query = { select: kind.id.field };
    (await space.config.write("POST", own.home, own.body, query)).showsOnly(
      filterKeys(own.body, (name) => name === query.select),
    );
    const changes = await space.change(own, 1);
    // It narrows the answer, and not the write.
    for (const method of ["PUT", "PATCH"].filter((each) => space.model.route("config", each, own.path))) {
      const answer = await space.config.write(method, own.path, { ...own.body, ...changes }, query);
      answer.showsOnly({ [query.select]: own.body[query.select] });
      (await space.config.get(own.path)).shows(changes);
    }
  }),

  check("query/bad-select", rules.badSelect, on.main, async (space, kind) => {
    const own = await space.draft(kind);
    await space.unchanged(own, async () => {
      (await space.config.write("POST", own.home, own.body, { select: "noSuchAttribute" })).refused();
    });
    const id = kind.id.field;
    const other = Object.keys((await space.create(own)).object).find((name) => name !== id) ?? id;
    const lists = [
      [`-${other}`, id],
      ["noSuchAttribute"],
      [id, "noSuch*"],
      [id, "-noSuchAttribute"],
      [`${id.slice(0, -1)}?`],
      [id.slice(0, -1)],
    ];
    for (const select of lists)
      for (const path of [own.path, own.home]) (await space.config.get(path, { select })).refused();
  }),

  check("query/unknown", rules.unknown, on.main, async (space, kind) => {
    const own = await space.make(kind);
    (await space.config.get(own.path, { noSuchParameter: 1 })).refused(codes.unexpected);
  }),
];
