import { RefusedError } from "./errors.js";
import { fits } from "./payload.js";

/** @import { Move } from "./types.js" */

const MAGNITUDE = 1e15;
const MOVE_FIELDS = new Set(["id", "pos", "state", "heading", "teleport"]);
const LONE_SURROGATE = /\p{Surrogate}/u;

/**
 * The text of one message. Throws if it is too long, as a server would hang up on it.
 * @param {Record<string, unknown>} command
 * @param {number} mostBytes
 */
export function write(command, mostBytes) {
  const text = JSON.stringify(command);
  if (fits(text, mostBytes)) return text;
  throw new RefusedError("limit", `a message must be at most ${mostBytes} bytes`);
}

/**
 * As many messages as a command's list needs; none for an empty list.
 * @param {Record<string, unknown>} command
 * @param {string} field
 * @param {unknown[]} list
 * @param {number} mostBytes
 * @returns {string[]}
 */
export function writeSplit(command, field, list, mostBytes) {
  if (list.length < 2) return list.map(() => write({ ...command, [field]: list }, mostBytes));
  const text = JSON.stringify({ ...command, [field]: list });
  if (fits(text, mostBytes)) return [text];
  const half = list.length >> 1;
  return [list.slice(0, half), list.slice(half)].flatMap((part) =>
    writeSplit(command, field, part, mostBytes),
  );
}

/**
 * Only moves are checked in the client, because they are kept and sent again.
 * @param {Move} move
 * @param {number} mostStateBytes
 */
export function checkMove(move, mostStateBytes) {
  const { pos, heading, state, teleport = false } = move;
  for (const field of Object.keys(move)) {
    if (!MOVE_FIELDS.has(field)) throw invalid(`a move has no field "${field}"`);
  }
  if (typeof teleport !== "boolean") throw invalid(`teleport must be a boolean, got ${teleport}`);
  checkVector("pos", pos);
  checkVector("heading", heading);
  if (heading?.every((part) => part === 0)) throw invalid("heading must point somewhere");
  if (state === undefined) return;
  if (typeof state === "string" ? LONE_SURROGATE.test(state) : !(state instanceof Uint8Array)) {
    throw invalid("state must be well-formed text or a Uint8Array");
  }
  if (!fits(state, mostStateBytes)) {
    throw new RefusedError("limit", `state must be at most ${mostStateBytes} bytes`);
  }
}

/** @param {string} field @param {unknown} vector */
function checkVector(field, vector) {
  if (vector === undefined) return;
  const numbers = Array.isArray(vector) && vector.every(Number.isFinite) ? vector : [];
  if (numbers.length < 2 || numbers.length > 3) {
    throw invalid(`${field} must be an array of 2 or 3 finite numbers, got ${vector}`);
  }
  if (numbers.some((part) => Math.abs(part) > MAGNITUDE)) {
    throw new RefusedError("limit", `${field} must be at most 1e15 in size, got ${vector}`);
  }
}

/** @param {string} message */
function invalid(message) {
  return new RefusedError("invalid", message);
}
