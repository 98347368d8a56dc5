import { type DialectModule, withStatuses } from "../../../../mock/dialects/dialect.js";

export const createDialect: DialectModule["createDialect"] = ({ store }) => {
  const [toys] = store.tree.topLevel;
  return {
    samplePath: "/squeak",
    handlers: {
      squeak: () => ({ status: 200, body: { toys: [...store.list(toys)].length } }),
      getToy: withStatuses(({ path }: any) => ({ status: 200, body: store.get(toys.item(path.id)).entry.attributes })),
    },
    beforeRouting: [
      async (request, next) => {
        const response = await next(request);
        return { ...response, headers: { ...response.headers, "x-toy": "yes" } };
      },
    ],
    formatError: ({ status, message }) => ({ status, contentType: "application/json", body: { ouch: message } }),
  };
};
