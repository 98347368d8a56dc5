import { rolesIn } from "../../../common/contract/roles.js";
import type { components } from "../../../generated/control/types.js";
import { preview } from "../../../runtime/base/json.js";
import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import { allChannelsOf } from "../../../runtime/contract/messages.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import type { Control } from "../control.js";
import type { ControlHandlers } from "../control-handler-types.js";
import { credentialsFor } from "./example-credentials.js";
import { exampleRequest } from "./example-request.js";
import { channelFacts, operationFacts, transportsOf } from "./facts.js";
import { recordsPage } from "./records-page.js";

type Schemas = components["schemas"];
type Names = "outline" | "describeOperation" | "handled" | "records";

/** The contract as the console shows it. */
export function contractHandlers(control: Control, enforcesAuth: boolean): Pick<ControlHandlers, Names> {
  return {
    outline: () => ({ status: 200, body: outlineOf(control.contract) }),
    handled: () => ({ status: 200, body: [...new Set(control.handlerSets.flatMap((set) => [...set.keys()]))] }),
    records: ({ query }) => ({ status: 200, body: recordsPage(control.backend.store, query) }),
    describeOperation: async ({ path: { name }, query }) => {
      const { contract, accounts, backend } = control;
      const operation = contract.operations.find((each) => each.name === name);
      if (!operation) throw new HttpError(404, `The contract has no operation ${preview(name)}`);
      const place = rolesIn(contract.collections).get(name);
      const credentials = enforcesAuth ? await credentialsFor(operation, contract, accounts) : {};
      const facts = operationFacts(operation, place, contract);
      const example = await exampleRequest(operation, place, backend.store, { ...query, credentials });
      return { status: 200, body: { ...summaryOf(operation, place?.role), facts, example } };
    },
  };
}

function summaryOf({ name, method, path, summary }: Operation, role: string | undefined): Schemas["OperationSummary"] {
  return { name, method, path, summary, role };
}

function outlineOf(contract: Contract): Schemas["Outline"] {
  const roles = rolesIn(contract.collections);
  const paths = [...contract.collections.map(({ path }) => path).sort(new Intl.Collator("en").compare), undefined];
  const groups = new Map(paths.map((path): [typeof path, Schemas["OperationSummary"][]] => [path, []]));
  for (const operation of contract.operations) {
    const { collection, role } = roles.get(operation.name) ?? {};
    groups.get(collection?.path)?.push(summaryOf(operation, role));
  }
  return {
    groups: Array.from(groups, ([collection, operations]) => ({ collection, operations })),
    channels: allChannelsOf(contract).map((channel) => ({
      ...{ name: channel.name, address: channel.address, summary: channel.summary },
      transports: transportsOf(channel),
      operation: channel.stream?.operation,
      socket: channel.transports?.includes("websocket") ? channel.paths?.[0] : undefined,
      facts: channelFacts(channel, contract),
    })),
  };
}
