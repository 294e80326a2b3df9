/** @import { ConnectionError, RefusedError } from "./errors.js" */

/** @typedef {readonly number[]} Vector Two or three numbers; a missing z is 0. */

/** @typedef {string | Uint8Array} Payload Bytes that are UTF-8 always arrive as a string. */

/**
 * @typedef {object} Situation The fields of which the newest value wins.
 * @property {Vector} [pos]
 * @property {Payload} [state]
 * @property {Vector} [heading]
 */

/**
 * @typedef {object} Pacing How the updates of what an object sees are thinned out.
 * @property {"none" | "circle" | "attenuated" | "fov" | "a3"} policy
 * @property {number} [distance] Where relevance ends.
 * @property {number} [critical] Within this, everything is fully relevant.
 * @property {number} [angle] The whole field of view, in degrees.
 * @property {number} [interval] Milliseconds between updates at full relevance.
 */

/**
 * @typedef {object} Traits
 * @property {number} [aura] Gives `presence` to whichever of `emits` and `senses` lacks it.
 * @property {Record<string, number>} [emits] Radii by kind of influence.
 * @property {Record<string, number>} [senses]
 * @property {Vector} [box] Half-widths.
 * @property {number} [margin] How far past the range it keeps what it sees.
 * @property {Pacing} [view]
 * @property {boolean} [swept] Its moves are straight paths.
 * @property {number} [maxSpeed] Units a second; a hint.
 * @property {boolean} [persistent] It stays when its client goes.
 */

/** @typedef {Traits & Situation & {pos: Vector, name?: string, type?: string, world?: string}} NewObject */

/** @typedef {Traits & Situation} Change */

/** @typedef {Situation & {id: string, teleport?: boolean}} Move */

/**
 * @typedef {object} SeenObject It is changed in place for as long as it stays in view.
 * @property {string} id
 * @property {string} name
 * @property {string} type
 * @property {Vector} pos Always three numbers.
 * @property {Payload} state
 * @property {Vector | undefined} heading
 */

/** @typedef {"range" | "removed" | "lost"} LeaveReason */

/** @typedef {{observer: string, from: string, kind: string, data: Payload}} PimsEvent */

/**
 * @typedef {object} Listener Each is called after the view has changed.
 * @property {(observer: string, object: SeenObject) => void} [onEnter]
 * @property {(object: SeenObject) => void} [onUpdate]
 * @property {(observer: string, object: SeenObject, reason: LeaveReason) => void} [onLeave]
 * @property {(event: PimsEvent) => void} [onEvent]
 * @property {(observer: string) => void} [onGap] Events for this object may have been lost.
 * @property {(error: RefusedError) => void} [onError] A refusal that no promise carries.
 * @property {(cause: ConnectionError) => void} [onDisconnect] The client is reconnecting.
 * @property {(lost: string[]) => void} [onReconnect] With the own objects that are gone.
 * @property {(cause: ConnectionError | RefusedError) => void} [onClose] It has given up.
 */

/**
 * @typedef {object} Settings
 * @property {string | (() => string | Promise<string>)} [token] A function is asked at each connection.
 * @property {string} [resume] Takes over the objects of the client whose `resumeSecret` this is.
 * @property {number} [linger] Seconds that the objects outlast a broken connection.
 * @property {number} [timeout] Seconds of silence after which the server takes this client for gone.
 * @property {number} [flush] Milliseconds that deliveries may wait to ride on the next move.
 * @property {number} [budget] Bytes a second that updates may take.
 * @property {number} [answerTimeoutMs] The longest wait for an answer, reconnecting included.
 * @property {number} [keepAliveMs] A server silent for this long is asked, then given as long again.
 * @property {number} [firstRetryMs] The longest pause before the first try to reconnect.
 * @property {number} [longestRetryMs] Where that bound stops doubling.
 * @property {number} [maxMessageBytes] For a server whose limit was changed.
 * @property {number} [maxStateBytes] For a server whose limit was changed.
 */

/** @typedef {Settings & Listener} Options */

export {};
