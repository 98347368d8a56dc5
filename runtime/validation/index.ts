export { messageValidator, type MessageValidator } from "./message-validator.js";
