export { messageValidator, type MessageValidator } from "./message-validator.js";
export { responseValidator } from "./response-validator.js";
