package io.pims.visibility;

import io.pims.model.Vector;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;

/**
 * An axis-aligned box in the arrays that a tracker takes. Mutable, so that one serves every move.
 */
final class BoundingBox {
  final double[] lo = new double[3];
  final double[] hi = new double[3];

  BoundingBox around(ObjectStore store, int handle) {
    lo[0] = hi[0] = store.x(handle);
    lo[1] = hi[1] = store.y(handle);
    lo[2] = hi[2] = store.z(handle);
    return store.isBoxed(handle) ? widen(store.profile(handle).box()) : this;
  }

  /** All that the object's box covers on a straight move from {@code start} to where it is. */
  BoundingBox around(Vector start, ObjectSample end) {
    span(0, start.x(), end.x());
    span(1, start.y(), end.y());
    span(2, start.z(), end.z());
    return widen(end.profile().box());
  }

  private void span(int axis, double a, double b) {
    lo[axis] = Math.min(a, b);
    hi[axis] = Math.max(a, b);
  }

  private BoundingBox widen(Vector half) {
    lo[0] -= half.x();
    lo[1] -= half.y();
    lo[2] -= half.z();
    hi[0] += half.x();
    hi[1] += half.y();
    hi[2] += half.z();
    return this;
  }
}
