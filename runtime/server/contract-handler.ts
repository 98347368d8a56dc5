import type { Contract } from "../contract/contract.js";
import { WebRequest } from "../web/web-request.js";
import { webResponse } from "../web/web-response.js";
import { ContractService, type ServiceOptions } from "./contract-service.js";

export interface WebHandler {
  (request: Request): Promise<Response>;
  /** Ends the open streams, for which a server that is closing would wait. */
  endStreams: () => void;
}

/** The contract as a function from the Web's `Request` to its `Response`. */
export function contractHandler(contract: Contract, handlers: object, options: ServiceOptions = {}): WebHandler {
  const { serve, endStreams } = new ContractService(contract, handlers, options);
  const handle = async (native: Request): Promise<Response> => {
    const request = new WebRequest(native);
    try {
      return webResponse(await serve(request), request);
    } catch (error) {
      // An `onRequest` threw, or a header is none that can be sent. The framework answers.
      request.disconnect();
      throw error;
    }
  };
  return Object.assign(handle, { endStreams });
}
