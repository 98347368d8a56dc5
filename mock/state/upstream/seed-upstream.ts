import { createHash } from "node:crypto";
import { InputError } from "../../../common/input/input-error.js";
import { Refusal } from "../directory/refusal.js";
import type { FixturesLoader } from "../fixtures/open-fixtures.js";
import { AttributeSet } from "../ldap/model/attribute-set.js";
import { storeFreeForm } from "../ldap/model/free-form.js";
import type { LdapModel } from "../ldap/model/ldap-model.js";

/**
 * Adds the containers and fixtures that the upstream lacks. The suffix entry then notes the fixtures, so that a
 * restart does not bring back a record that was deleted since.
 */
export async function seedUpstream(model: LdapModel, fixtures: FixturesLoader | undefined): Promise<void> {
  try {
    await model.store.write((writer) => {
      writer.addFoundation();
      if (!fixtures) return;
      const note = `livespec fixtures ${createHash("sha256").update(fixtures.content()).digest("hex").slice(0, 16)}`;
      const root = model.at([]);
      const attributes = new AttributeSet(model.types, model.attributesOf(root, true));
      if (attributes.has("description", note)) return;
      fixtures.load(writer, model, { skipsExisting: true });
      attributes.apply({ operation: "add", name: "description", values: [note] });
      writer.transaction.modify(root, storeFreeForm(attributes.all));
    });
  } catch (error) {
    throw error instanceof Refusal ? new InputError(`Cannot load the fixtures. ${error.message}`) : error;
  }
}
