import type { Kind, Model } from "./model.js";
import { otherValues } from "./values.js";

const depthOf = ({ parent }: Kind): number => (parent ? depthOf(parent) + 1 : 0);

/** The types of object that the checks work on. A large contract has too many to try every rule on each. */
export class Targets {
  /** The scope and all that can be made and removed inside it. Those that a broker is surest to take come first. */
  readonly all: Kind[];
  /** Named by one free text, directly in the scope. The checks that need many objects make these. */
  readonly main: Kind | undefined;

  constructor(model: Model) {
    const canOwn = (kind: Kind): boolean => {
      const routes = [model.route("config", "POST", kind.path), model.route("config", "DELETE", kind.itemPath)];
      return (
        routes.every((route) => route && !route.operation.deprecated) &&
        kind.attributes.every((each) => !each.isRequired || otherValues(each).length > 0) &&
        (kind.parent ? canOwn(kind.parent) : kind === model.scope)
      );
    };
    // The types that the rules single out are those that every broker has.
    const weight = (kind: Kind): number =>
      (kind.holdsParent && kind.parent === model.scope ? 2 : kind.builtIn ? 1 : 0) +
      (kind.parent ? weight(kind.parent) : 0);
    this.all = model.kinds
      .filter(canOwn)
      .sort((a, b) => weight(b) - weight(a) || depthOf(a) - depthOf(b) || b.attributes.length - a.attributes.length);
    this.main = this.all.find((kind) => depthOf(kind) === 1 && kind.idNames.length === 1);
  }

  /** Of those that suit a check: the first few, and the first of each other shape. */
  some(suits: (kind: Kind) => unknown = () => true): Kind[] {
    const shapeOf = (kind: Kind): string => `${Math.min(depthOf(kind), 2)} ${kind.idNames.length}`;
    const suited = this.all.filter(suits);
    return suited.filter((kind, index) => index < 3 || kind === suited.find((each) => shapeOf(each) === shapeOf(kind)));
  }
}
