/** @import { Camera } from "./camera.js" */

/** Larger circles are slow to draw, and all but never have an edge on the screen. */
const MOST_RADIUS_PX = 20_000;
const GROUND = "#0b1020";

/** Draws shapes on the canvas, at places in the world. */
export class Pen {
  /** @param {HTMLCanvasElement} canvas @param {Camera} camera */
  constructor(canvas, camera) {
    this.context = /** @type {CanvasRenderingContext2D} */ (
      canvas.getContext("2d", { alpha: false })
    );
    this.camera = camera;
  }

  /** Starts a frame, at the size that the canvas now has on the page. */
  clear() {
    const { camera, context } = this;
    const { canvas } = context;
    [camera.width, camera.height] = [canvas.clientWidth, canvas.clientHeight];
    const [width, height] = [camera.width, camera.height].map((px) =>
      Math.round(px * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.font = "12px system-ui, sans-serif";
    context.textAlign = "center";
    this.ink(GROUND).fillRect(0, 0, camera.width, camera.height);
  }

  /** @param {string} colour */
  ink(colour, alpha = 1, lineWidth = 1) {
    this.context.fillStyle = this.context.strokeStyle = colour;
    this.context.globalAlpha = alpha;
    this.context.lineWidth = lineWidth;
    return this.context;
  }

  /** @param {readonly number[]} pos @param {number} reach In the world's units. */
  isOnScreen(pos, reach) {
    const { camera } = this;
    const slack = reach * camera.scale + 5;
    return (
      Math.abs(camera.x(pos) - camera.width / 2) <= camera.width / 2 + slack &&
      Math.abs(camera.y(pos) - camera.height / 2) <= camera.height / 2 + slack
    );
  }

  /**
   * Makes the path around all that is within `reach` of a point or a box.
   * @param {readonly number[]} pos @param {number} reach @param {number[]} [box]
   */
  outline(pos, reach, box) {
    const { camera, context } = this;
    const [x, y, radius] = [camera.x(pos), camera.y(pos), reach * camera.scale];
    context.beginPath();
    if (radius > MOST_RADIUS_PX) return context;
    if (box) {
      const halfWidth = box[camera.across] * camera.scale + radius;
      const halfHeight = box[camera.up] * camera.scale + radius;
      context.roundRect(x - halfWidth, y - halfHeight, 2 * halfWidth, 2 * halfHeight, radius);
    } else {
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    return context;
  }

  /** @param {readonly number[]} pos @param {number} radiusPx */
  dot(pos, radiusPx) {
    this.outline(pos, radiusPx / this.camera.scale).fill();
  }

  /** Much quicker than a dot, as it takes whole pixels. @param {readonly number[]} pos */
  speck(pos) {
    const { camera, context } = this;
    context.fillRect(Math.round(camera.x(pos)) - 1, Math.round(camera.y(pos)) - 1, 2, 2);
  }

  /** Draws a share of the way. @param {readonly number[]} from @param {readonly number[]} to */
  line(from, to, share = 1) {
    const { camera, context } = this;
    const [x, y] = [camera.x(from), camera.y(from)];
    const [dx, dy] = [(camera.x(to) - x) * share, (camera.y(to) - y) * share];
    // A line under two pixels is hidden by its object's dot.
    if (dx * dx + dy * dy < 4) return;
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + dx, y + dy);
    context.stroke();
  }

  /** @param {string} text @param {readonly number[]} pos @param {number} abovePx @param {string} colour */
  label(text, pos, abovePx, colour) {
    const [x, y] = [this.camera.x(pos), this.camera.y(pos) - abovePx];
    const { width } = this.context.measureText(text);
    this.ink(GROUND, 0.8).fillRect(x - width / 2 - 4, y - 13, width + 8, 18);
    this.ink(colour).fillText(text, x, y);
  }
}
