const GLIDE_MS = 90;

/** How much of the way to its latest position a dot goes in a frame. @param {number} elapsedMs */
export function glideShare(elapsedMs) {
  return 1 - Math.exp(-elapsedMs / GLIDE_MS);
}

/** Fills the frames between two positions. @param {number[]} shown @param {readonly number[]} pos @param {number} share */
export function glide(shown, pos, share) {
  for (let axis = 0; axis < 3; axis++) shown[axis] += (pos[axis] - shown[axis]) * share;
}
