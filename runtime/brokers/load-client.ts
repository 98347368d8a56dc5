import type { BrokerProtocol, Connect } from "./connection.js";

const clients: Record<BrokerProtocol, { name: string; load: () => Promise<{ connect: Connect }> }> = {
  mqtt: { name: "mqtt", load: () => import("./mqtt-connection.js") },
  amqp: { name: "amqplib", load: () => import("./amqp-connection.js") },
  kafka: { name: "kafkajs", load: () => import("./kafka-connection.js") },
};

/** The clients are optional peer dependencies. */
export async function loadClient(protocol: BrokerProtocol): Promise<Connect> {
  const { name, load } = clients[protocol];
  try {
    return (await load()).connect;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new Error(`${protocol}:// needs the package ${name}. Install it with: npm install ${name}`, { cause: error });
  }
}
