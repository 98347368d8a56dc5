import { unlessEmpty, where } from "../define-check.js";

/** The collections that have what a REST check needs. */
export const having = {
  children: where(({ model }, all) => all.some((each) => each.model.parent === model.path)),
  idParts: where(({ model }) => unlessEmpty(model.id.parts)),
  sureField: where(({ shape }) => shape.sure[0]),
  optionalField: where(({ shape }) => shape.sure.find(({ required }) => !required)),
  requiredField: where(({ shape }) => shape.sure.find(({ required }) => required)),
  textLists: where(({ shape }) => unlessEmpty(shape.textLists)),
  links: where(({ shape }) => unlessEmpty(shape.links)),
  arrayLinks: where(({ shape }) => unlessEmpty(shape.links.filter(({ isArray }) => isArray))),
  linkFilters: where(({ shape, filterNames }) =>
    unlessEmpty(shape.links.filter(({ name }) => filterNames.includes(name))),
  ),
};
