/** @import { Payload } from "./types.js" */

const UTF8 = new TextEncoder();

/**
 * The bytes of a state or of an event's data, whichever form it arrived in.
 * @param {Payload} payload
 * @returns {Uint8Array}
 */
export function toBytes(payload) {
  return typeof payload === "string" ? UTF8.encode(payload) : payload;
}

/**
 * A payload that shares no memory with the given one. Neither `slice` nor `structuredClone` will do:
 * the first shares a Node Buffer's bytes, and the second those of a SharedArrayBuffer.
 * @template {Payload | undefined} T
 * @param {T} payload
 * @returns {T}
 */
export function copyPayload(payload) {
  return /** @type {T} */ (payload instanceof Uint8Array ? new Uint8Array(payload) : payload);
}

/** @param {Payload} payload @param {number} mostBytes */
export function fits(payload, mostBytes) {
  // No UTF-16 unit takes over three bytes, so most text needs no encoding to be measured.
  return payload.length * 3 <= mostBytes || toBytes(payload).length <= mostBytes;
}

/** @param {Payload} a @param {Payload} b */
export function samePayload(a, b) {
  return a === b || toBytes(a).join() === toBytes(b).join();
}

/**
 * If the field holds bytes, gives them in base64 under its name plus "64".
 * @param {Record<string, unknown>} fields
 * @param {"state" | "data"} name
 */
export function withWirePayload(fields, name) {
  const payload = fields[name];
  if (!(payload instanceof Uint8Array)) return fields;
  const base64 = btoa(Array.from(payload, (byte) => String.fromCharCode(byte)).join(""));
  return { ...fields, [name]: undefined, [`${name}64`]: base64 };
}

/**
 * @param {Record<string, any>} message
 * @param {"state" | "data"} name
 * @returns {Payload | undefined}
 */
export function readPayload(message, name) {
  const base64 = message[`${name}64`];
  if (base64 === undefined) return message[name];
  return Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
}
