export interface SendOptions {
  headers?: Record<string, unknown>;
  /** Of a Kafka record. */
  key?: unknown;
  correlationId?: unknown;
  /** The topic or queue that an answer is to go to. */
  replyTo?: string;
}

/** What came with a payload. */
export interface MessageContext {
  /** Its topic, routing key or queue. */
  address: string;
  headers: Record<string, unknown>;
  key?: string;
  correlationId?: unknown;
  /** Sends the reply that the contract declares, where the request asks for it and with its correlation id. */
  reply: (payload: unknown, options?: SendOptions) => Promise<void>;
}

export interface BrokerOptions<Receivers> {
  /** Only their channels are consumed. Each may take a `MessageContext` after its declared arguments. */
  receivers?: {
    [Name in keyof Receivers]?: Receivers[Name] extends (...args: infer Args) => unknown
      ? (...args: [...Args, context: MessageContext]) => unknown
      : never;
  };
  /** The instances of one group share the messages. Without one, each gets all that come while it is connected. */
  group?: string;
  /** Gets each invalid message, what a receiver throws, and each outage. `console.error` by default. */
  onError?: (error: unknown) => void;
}

export interface Broker<Senders> {
  /** Each validates, and resolves when the broker has the message. During an outage it waits. */
  senders: {
    [Name in keyof Senders]: Senders[Name] extends (...args: infer Args) => unknown
      ? (...args: [...Args, options?: SendOptions]) => Promise<void>
      : never;
  };
  /** Sends that still wait are rejected. */
  close: () => Promise<void>;
}
