import { type Field, isScalar } from "../../../common/contract/record-fields.js";
import { plainName } from "../../../common/contract/words.js";
import type { Collection, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { requestOf, responseOf } from "../collections/find-records.js";
import { RecordShapes } from "../collections/record-shapes.js";
import { isSameRecord, shareOf } from "./likeness.js";
import { accept, type Candidate } from "./route-collections.js";
import { splitLast } from "./routes.js";
import { addSingletonAt, recordEnvelope } from "./sub-resources.js";
import { schemaOf, type Tree } from "./tree.js";

const isLogin = ({ path }: Operation): boolean =>
  /^(login|signin|authenticate|sessions?|tokens?)$/.test(plainName(splitLast(path)?.[1] ?? ""));

/** Where a sign-up takes a password and answers with a token, the records are accounts that requests act as. */
export function addAccounts(views: Candidate[], tree: Tree): void {
  const takesPassword = (operation: Operation): boolean =>
    tree.fieldsOf(requestOf(operation)).all.some(({ path }) => /password$/i.test(path));
  const tokenOf = (collection: Collection): Field | undefined =>
    tree.fieldsOf(schemaOf(collection)).top.find(({ path }) => /^((access|auth|api)?token|jwt)$/.test(plainName(path)));
  const signsUp = (operation: Operation): boolean => takesPassword(operation) && !isLogin(operation);
  const isAccounts = (collection: Collection, creates: Operation[]): boolean =>
    parameterNames(collection.path).length === 0 && tokenOf(collection) !== undefined && creates.some(signsUp);

  const known = tree.collections.find((each) => isAccounts(each, tree.withRole(each, "create")));
  const view = views.find(({ collection, routes }) =>
    isAccounts(
      collection,
      routes.map(({ operation }) => operation),
    ),
  );
  const accounts = known ?? view?.collection;
  if (!accounts) return;
  if (view && !known) accept(view, tree);
  accounts.token = tokenOf(accounts)?.path;

  for (const operation of tree.guessable.filter((each) => !tree.holderOf(each) && isLogin(each))) {
    const envelope = recordEnvelope(operation, accounts, tree);
    if (takesPassword(operation) && envelope.response) tree.assign(operation, accounts, { role: "login" }, envelope);
  }
  for (const collection of tree.collections)
    if (isProfiles(collection, accounts, tree)) collection.includes = [{ path: accounts.path, shared: 0 }];
}

/** `/profiles/{username}` shows part of an account, by a field that the account has. */
function isProfiles(collection: Collection, accounts: Collection, tree: Tree): boolean {
  const key = tree.fieldsOf(schemaOf(accounts)).named(collection.id.field);
  return (
    collection !== accounts &&
    parameterNames(collection.path).length === 0 &&
    tree.withRole(collection, "create", "replace").length === 0 &&
    /profile|user|member|people|author/i.test(collection.segment) &&
    key !== undefined &&
    isScalar(key) &&
    shareOf(schemaOf(collection), schemaOf(accounts), tree.schemas) > 0.5
  );
}

/** `GET /user` and `GET /me` show the caller's own account. */
export function addOwnAccount(tree: Tree): void {
  const accounts = tree.collections.find(({ token }) => token !== undefined);
  for (const read of accounts ? tree.guessable : []) {
    const [, word = ""] = splitLast(read.path) ?? [];
    if (!accounts || read.method !== "GET" || read.path.includes("{")) continue;
    if (!/^(user|me|self|account|profile|whoami|current(user)?)$/.test(plainName(word))) continue;
    const shown = new RecordShapes(accounts.segment, "", tree.schemas).item(responseOf(read));
    const holder = tree.holderOf(read);
    if (!shown || !isSameRecord(shown.schema, schemaOf(accounts), tree.schemas)) continue;
    if (holder && holder.singleton === undefined) continue;
    const own = holder ?? addSingletonAt(read, shown, tree);
    if (!holder) tree.assign(read, own, { role: "read" }, { response: shown.keys }, "it shows the caller's account");
    own.standsFor = accounts.path;
  }
}
