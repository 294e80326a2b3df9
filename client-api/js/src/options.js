/** @import { Listener, Options, Settings } from "./types.js" */

const DEFAULTS = {
  answerTimeoutMs: 30_000,
  keepAliveMs: 10_000,
  firstRetryMs: 250,
  longestRetryMs: 10_000,
  maxMessageBytes: 1 << 20,
  maxStateBytes: 1000,
};
const HELLO = ["token", "resume", "linger", "timeout", "flush", "budget"];
const CALLS = /^on(Enter|Update|Leave|Event|Gap|Error|Disconnect|Reconnect|Close)$/;

/** A timer fires at once if its delay is larger than this. */
const LARGEST = 2 ** 31 - 1;

/** @typedef {Settings & typeof DEFAULTS} FullSettings */

/**
 * Fills in the defaults, and names an option that is misspelt or senseless.
 * @param {Options} options
 * @param {() => boolean} isListening
 * @returns {{settings: FullSettings, listener: Listener}}
 */
export function readOptions(options, isListening) {
  /** @type {Record<string, unknown>} */
  const settings = { ...DEFAULTS };
  /** @type {Record<string, Function>} */
  const listener = { onError: console.error };
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null) continue;
    if (CALLS.test(name) && typeof value === "function") {
      listener[name] = guarded(value, isListening);
    } else if (HELLO.includes(name) || (name in DEFAULTS && isAmount(value))) {
      settings[name] = value;
    } else {
      throw new TypeError(`"${name}" is no option, or cannot be ${value}`);
    }
  }
  return { settings: /** @type {FullSettings} */ (settings), listener };
}

/** @param {unknown} value */
function isAmount(value) {
  return typeof value === "number" && value > 0 && value <= LARGEST;
}

/**
 * Rethrows a listener's error in a microtask, so that later deliveries go on.
 * @param {Function} call @param {() => boolean} isListening
 */
function guarded(call, isListening) {
  return (/** @type {unknown[]} */ ...values) => {
    try {
      if (isListening()) call(...values);
    } catch (error) {
      queueMicrotask(() => {
        throw error;
      });
    }
  };
}
