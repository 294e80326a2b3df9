export { PimsClient } from "./client.js";
export { ConnectionError, RefusedError } from "./errors.js";
export { toBytes } from "./payload.js";

/** @typedef {import("./types.js").Change} Change */
/** @typedef {import("./types.js").Listener} Listener */
/** @typedef {import("./types.js").Move} Move */
/** @typedef {import("./types.js").NewObject} NewObject */
/** @typedef {import("./types.js").Options} Options */
/** @typedef {import("./types.js").Pacing} Pacing */
/** @typedef {import("./types.js").Payload} Payload */
/** @typedef {import("./types.js").PimsEvent} PimsEvent */
/** @typedef {import("./types.js").SeenObject} SeenObject */
/** @typedef {import("./types.js").Vector} Vector */
