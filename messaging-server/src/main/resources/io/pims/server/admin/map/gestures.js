/** @import { Camera } from "./camera.js" */

const CLICK_SLACK_PX = 4;
const KEY_PAN_PX = 60;
export const ZOOM_STEP = 1.5;

/** @type {Record<string, number[] | undefined>} Right and up, by a key's place on the keyboard. */
export const DIRECTIONS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
  KeyA: [-1, 0],
  KeyD: [1, 0],
  KeyW: [0, 1],
  KeyS: [0, -1],
};

/**
 * Moves the camera by dragging, pinching, the wheel and keys.
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {(x: number, y: number) => void} onClick
 */
export function attachGestures(canvas, camera, onClick) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  let travelled = 0;

  canvas.onpointerdown = ({ pointerId, button, offsetX: x, offsetY: y }) => {
    if (button !== 0) return;
    canvas.setPointerCapture(pointerId);
    travelled = pointers.size === 0 ? 0 : Infinity;
    pointers.set(pointerId, { x, y });
  };
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
    const from = pointers.get(pointerId);
    if (!from) return;
    const other = [...pointers.values()].find((pointer) => pointer !== from);
    pointers.set(pointerId, { x, y });
    travelled += Math.hypot(x - from.x, y - from.y);
    if (other) {
      const before = Math.hypot(from.x - other.x, from.y - other.y);
      camera.zoom((Math.hypot(x - other.x, y - other.y) + 1) / (before + 1), other.x, other.y);
    } else if (travelled > CLICK_SLACK_PX) {
      camera.pan(x - from.x, y - from.y);
    }
  };
  canvas.onpointerup = ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && travelled <= CLICK_SLACK_PX) onClick(offsetX, offsetY);
  };
  canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY);
  };
  canvas.onkeydown = ({ code, key, ctrlKey, metaKey }) => {
    const direction = DIRECTIONS[code];
    if (ctrlKey || metaKey) return;
    if (direction) camera.pan(-direction[0] * KEY_PAN_PX, direction[1] * KEY_PAN_PX);
    if (key === "+" || key === "=") camera.zoom(ZOOM_STEP);
    if (key === "-") camera.zoom(1 / ZOOM_STEP);
  };
}
