export type { Broker, BrokerOptions, MessageContext, SendOptions } from "./broker-types.js";
export { contractBroker } from "./contract-broker.js";
