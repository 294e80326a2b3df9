package io.pims.predict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A k-d tree of growing balls, for nearest-first searches. It exists because PAIs are huge: listing
 * the pairs that overlap would cost thousands an object, and only the soonest contact matters.
 *
 * <p>A new ball lies inside the last one, so an ordinary move needs no work here: bounds taken at
 * one time stay true if they grow at the top speed of what they hold. They only get looser, and the
 * tree is rebuilt when searches have spent about as much as a rebuild costs.
 */
final class BallTree {
  private static final int LEAF_SIZE = 8;
  private static final int VISITS_PER_BALL_BEFORE_REBUILD = 24;

  static final class Node extends BallBounds {
    final @Nullable Node parent;

    /** Only a leaf has any. A bare array spares every visit two cache misses. */
    @Nullable Ball[] balls = Forecast.NO_BALLS;

    int count;
    @Nullable Node low;
    @Nullable Node high;
    int axis;
    double split;

    Node(@Nullable Node parent) {
      this.parent = parent;
    }

    Ball ball(int place) {
      return requireNonNull(balls[place]);
    }
  }

  /** The root until a ball is added. Most trees of local objects never get one. */
  private static final Node EMPTY = new Node(null);

  private final Timeline timeline;
  private Node root = EMPTY;
  private double builtAt;
  private int size;
  private long visits;

  BallTree(Timeline timeline) {
    this.timeline = timeline;
    builtAt = timeline.now;
  }

  void add(Ball ball) {
    root = root.equals(EMPTY) ? new Node(null) : root;
    Node node = root;
    while (node.low != null && node.high != null) {
      node = ball.centre(node.axis) < node.split ? node.low : node.high;
    }
    attach(ball, node);
    size++;
    for (Node above = node; above != null; above = above.parent) {
      above.include(ball);
    }
  }

  void remove(Ball ball) {
    Node leaf = ball.leaf;
    if (leaf == null) {
      return;
    }
    Ball last = leaf.ball(--leaf.count);
    leaf.balls[ball.placeInLeaf] = last;
    last.placeInLeaf = ball.placeInLeaf;
    // The array must not keep a removed ball alive.
    leaf.balls[leaf.count] = null;
    ball.leaf = null;
    size--;
  }

  /** Call when a ball's due time has been put off. */
  void postponed(Ball ball) {
    double due = ball.forecast.due();
    for (Node node = ball.leaf; node != null && node.latestDue < due; node = node.parent) {
      node.latestDue = due;
    }
  }

  /** Lowers the probe's {@code soonest}, stopping early once it is {@code soonEnough}. */
  void findSoonest(BallProbe probe, double soonEnough) {
    rebuildIfWorthIt();
    if (size > 0 && aubv(probe, root) < probe.soonest) {
      findSoonest(root, probe, soonEnough);
    }
  }

  /** A search that leaves no trace: it neither rebuilds the tree nor brings that forward. */
  void peekSoonest(BallProbe probe) {
    long visitsBefore = visits;
    if (size > 0) {
      findSoonest(root, probe, 0);
    }
    visits = visitsBefore;
  }

  /**
   * Visits at least the balls that the probe can touch less than {@code lead} after they are due.
   */
  void forEachThreatened(BallProbe probe, double lead, Consumer<Ball> visitor) {
    rebuildIfWorthIt();
    if (size > 0) {
      forEachThreatened(root, probe, lead, visitor);
    }
  }

  private void findSoonest(Node node, BallProbe probe, double soonEnough) {
    visits += 1 + node.count;
    Node low = node.low;
    Node high = node.high;
    if (low == null || high == null) {
      for (int i = 0; i < node.count; i++) {
        probe.consider(node.ball(i));
      }
      return;
    }
    double toLow = aubv(probe, low);
    double toHigh = aubv(probe, high);
    // When the probe is inside both, its own side of the split is the better guess.
    double along = node.axis == 0 ? probe.x : node.axis == 1 ? probe.y : probe.z;
    boolean lowFirst = toLow == toHigh ? along < node.split : toLow < toHigh;
    if (Math.min(toLow, toHigh) < probe.soonest) {
      findSoonest(lowFirst ? low : high, probe, soonEnough);
    }
    if (Math.max(toLow, toHigh) < probe.soonest && probe.soonest > soonEnough) {
      findSoonest(lowFirst ? high : low, probe, soonEnough);
    }
  }

  private void forEachThreatened(Node node, BallProbe probe, double lead, Consumer<Ball> visitor) {
    if (timeline.now + aubv(probe, node) - lead >= node.latestDue) {
      return;
    }
    visits += 1 + node.count;
    for (int i = 0; i < node.count; i++) {
      visitor.accept(node.ball(i));
    }
    if (node.low != null && node.high != null) {
      forEachThreatened(node.low, probe, lead, visitor);
      forEachThreatened(node.high, probe, lead, visitor);
    }
  }

  private double aubv(BallProbe probe, Node node) {
    double growth = node.topSpeed * Math.max(0, timeline.now - builtAt);
    return probe.aubv(node.distanceTo(probe.x, probe.y, probe.z), growth, node.topSpeed);
  }

  private void rebuildIfWorthIt() {
    if (visits <= (long) VISITS_PER_BALL_BEFORE_REBUILD * (size + LEAF_SIZE)) {
      return;
    }
    List<Ball> all = new ArrayList<>(size);
    collect(root, all);
    visits = 0;
    builtAt = timeline.now;
    root = build(null, all.toArray(Forecast.NO_BALLS), 0, size);
  }

  private static void collect(Node node, List<Ball> into) {
    for (int i = 0; i < node.count; i++) {
      into.add(node.ball(i));
    }
    if (node.low != null && node.high != null) {
      collect(node.low, into);
      collect(node.high, into);
    }
  }

  private static Node build(@Nullable Node parent, Ball[] balls, int from, int to) {
    Node node = new Node(parent);
    if (to - from <= LEAF_SIZE) {
      node.balls = new Ball[to - from];
      for (int i = from; i < to; i++) {
        attach(balls[i], node);
        node.include(balls[i]);
      }
      return node;
    }
    int middle = (from + to) >>> 1;
    node.axis = Medians.widestAxis(balls, from, to);
    Medians.select(balls, from, to, middle, node.axis);
    node.split = balls[middle].centre(node.axis);
    node.low = build(node, balls, from, middle);
    node.high = build(node, balls, middle, to);
    node.include(node.low);
    node.include(node.high);
    return node;
  }

  private static void attach(Ball ball, Node leaf) {
    ball.leaf = leaf;
    if (leaf.count == leaf.balls.length) {
      leaf.balls = Arrays.copyOf(leaf.balls, 2 * leaf.count + 1);
    }
    ball.placeInLeaf = leaf.count;
    leaf.balls[leaf.count++] = ball;
  }
}
