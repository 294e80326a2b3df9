package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;

/**
 * Divides space into tiles that fit the extents: small where they crowd, large where they are few
 * or big. Splitting, merging and rebalancing are all one step, laying out some part of space again.
 */
final class Tiling {
  /** Two halves with no more members than this become one tile again. */
  private static final int MERGE_SIZE = 44;

  /** Members drift, so a tile's slots and its case for a cut are reviewed after so many moves. */
  private static final int MOVES_PER_REVIEW = 8192;

  /** A tile is also reviewed when it has grown by this factor. */
  private static final double GROWTH_PER_REVIEW = 1.5;

  /** A tile with several tables is laid out again when less of their seats than this is taken. */
  private static final double MIN_OCCUPANCY = 0.4;

  /** All space is laid out again when its tiles have fewer members than this on average. */
  private static final int MIN_MEAN_SIZE = 12;

  /** Seats allowed beyond the usual number, so that a small world isn't laid out over and over. */
  private static final int SPARE_SEATS = 4096;

  private final Extents extents;
  private final Shapes shapes;
  private final Seating seating;
  private final CutFinder cuts;
  private final Tile root;
  private final List<Tile> spareTiles = new ArrayList<>();
  private final TileQueue unsettled;

  /** A stack of member lists: the last is that of the tile being laid out. */
  private final IntArrayList members = new IntArrayList();

  private double seatsPerExtent = 1;
  private double minMeanSize = MIN_MEAN_SIZE;
  private long visit;

  Tiling(Extents extents, Seating seating, TileQueue unsettled) {
    this.extents = extents;
    this.shapes = extents.shapes;
    this.seating = seating;
    this.unsettled = unsettled;
    cuts = new CutFinder(shapes);
    root = new Tile(shapes.dimensions);
    root.leaves = 1;
  }

  /** Marks every member of every tile as moved. Neighbours in space are queued together. */
  void markAllMoved(TileQueue touched) {
    markAllMoved(root, touched);
  }

  private void markAllMoved(Tile tile, TileQueue touched) {
    if (tile.below != null && tile.above != null) {
      markAllMoved(tile.below, touched);
      markAllMoved(tile.above, touched);
      return;
    }
    touched.add(tile);
    for (int t = 0; t < tile.tableCount; t++) {
      tile.tables[t].moved = tile.tables[t].occupied();
    }
  }

  /** Visits the members that a shape, which sits in no tile, would be paired with. */
  void search(Role role, int probe, IntConsumer visitor) {
    search(root, role, probe, visitor);
  }

  private void search(Tile tile, Role role, int probe, IntConsumer visitor) {
    if (tile.below != null && shapes.low(probe, tile.cutAxis) < tile.cutAt) {
      search(tile.below, role, probe, visitor);
    }
    if (tile.above != null && shapes.high(probe, tile.cutAxis) >= tile.cutAt) {
      search(tile.above, role, probe, visitor);
    }
    for (int t = 0; t < tile.tableCount; t++) {
      Table table = tile.tables[t];
      long partners =
          (role.publishes() ? table.subscribers : 0) | (role.subscribes() ? table.publishers : 0);
      for (long rest = shapes.overlapping(probe, table.members, partners);
          rest != 0;
          rest &= rest - 1) {
        int member = table.members[Long.numberOfTrailingZeros(rest)];
        if (tile.ownsPair(shapes, probe, member)) {
          visitor.accept(member);
        }
      }
    }
  }

  /** Seats each of these extents in all the tiles that it touches, then refits the tiles. */
  void reseat(IntArrayList strays) {
    double maxSeats = 2 * seatsPerExtent * extents.size() + SPARE_SEATS;
    for (int i = 0; i < strays.size(); i++) {
      reseat(strays.getInt(i));
      if (seating.taken() > maxSeats) {
        layOutAll(); // Extents have outgrown the tiles, and their copies could fill the heap.
        return;
      }
    }
    if (root.isCut() && seating.taken() < minMeanSize * root.leaves) {
      layOutAll();
      return;
    }
    for (int i = 0; i < unsettled.size(); i++) {
      review(unsettled.get(i));
    }
  }

  private void reseat(int extent) {
    visit++;
    for (int ticket = seating.first(extent);
        ticket != Seating.NONE;
        ticket = seating.next(ticket)) {
      seating.table(ticket).tile.visit = visit;
    }
    joinWithin(root, extent);
  }

  private void joinWithin(Tile whole, int extent) {
    Tile tile = whole;
    while (tile.below != null && tile.above != null) {
      if (shapes.high(extent, tile.cutAxis) < tile.cutAt) {
        tile = tile.below;
      } else {
        if (shapes.low(extent, tile.cutAxis) < tile.cutAt) {
          joinWithin(tile.below, extent);
        }
        tile = tile.above;
      }
    }
    if (tile.visit != visit) {
      int ticket = seating.join(tile, extent);
      tile.sort(shapes, seating.table(ticket), 1L << Seating.seat(ticket));
      unsettled.add(tile);
    }
  }

  private void review(Tile tile) {
    if (tile.tableCount == 0) {
      return;
    }
    Tile parent = tile.parent;
    if (parent != null && parent.leaves == 2 && sizeOfHalves(parent) <= MERGE_SIZE) {
      layOutAgain(parent);
    } else if (tile.tableCount > 1 && tile.size < tile.tableCount * Table.SEATS * MIN_OCCUPANCY) {
      layOutAgain(tile);
    } else if (isDueForReview(tile)) {
      Seating.listMembers(tile, members);
      boolean worthCutting = cuts.find(members, 0);
      members.clear();
      if (worthCutting) {
        layOutAgain(widestLopsided(tile));
      } else {
        tile.fitSlots(shapes);
      }
    }
  }

  private static int sizeOfHalves(Tile tile) {
    return Objects.requireNonNull(tile.below).size + Objects.requireNonNull(tile.above).size;
  }

  static boolean isDueForReview(Tile tile) {
    return tile.movesSinceReview > MOVES_PER_REVIEW
        || tile.size > GROWTH_PER_REVIEW * tile.sizeAtReview
        || (tile.size > Table.SEATS && tile.sizeAtReview <= Table.SEATS);
  }

  /** The tile, or the widest one around it that has grown mostly on one side and so grown deep. */
  private static Tile widestLopsided(Tile tile) {
    Tile widest = tile;
    for (Tile half = tile; half.parent != null; half = half.parent) {
      Tile whole = half.parent;
      if (whole.leaves > 2 * whole.leavesAtFirst + 8 && half.leaves > 0.8 * whole.leaves) {
        widest = whole;
      }
    }
    return widest;
  }

  private void layOutAll() {
    clear(root);
    members.clear();
    for (int extent = 0; extent < extents.handles(); extent++) {
      if (extents.isPresent(extent)) {
        members.add(extent);
      }
    }
    layOut(root, 0);
    seatsPerExtent = Math.max(1, seating.taken() / (extents.size() + 1.0));
    minMeanSize = Math.min(MIN_MEAN_SIZE, 0.5 * seating.taken() / root.leaves);
  }

  private void layOutAgain(Tile tile) {
    if (tile == root) {
      layOutAll();
      return;
    }
    int leavesBefore = tile.leaves;
    listMembersOnce(tile);
    clear(tile);
    layOut(tile, 0);
    for (Tile whole = tile.parent; whole != null; whole = whole.parent) {
      whole.leaves += tile.leaves - leavesBefore;
    }
  }

  /** A member on both sides of a cut is listed from the lower. */
  private void listMembersOnce(Tile part) {
    if (part.below != null && part.above != null) {
      listMembersOnce(part.below);
      int from = members.size();
      listMembersOnce(part.above);
      int kept = from;
      for (int i = from; i < members.size(); i++) {
        if (shapes.low(members.getInt(i), part.cutAxis) >= part.cutAt) {
          members.set(kept++, members.getInt(i));
        }
      }
      members.size(kept);
    } else {
      Seating.listMembers(part, members);
    }
  }

  private void clear(Tile tile) {
    if (tile.below != null && tile.above != null) {
      clear(tile.below);
      clear(tile.above);
      spareTiles.add(tile.below);
      spareTiles.add(tile.above);
      tile.below = null;
      tile.above = null;
    } else {
      seating.clear(tile);
    }
  }

  /** Fills an empty tile with the members from an index on, and pops them. */
  private void layOut(Tile tile, int from) {
    int to = members.size();
    if (cuts.find(members, from)) {
      tile.cutAxis = cuts.axis;
      tile.cutAt = cuts.at;
      Tile below = layOutHalf(tile, true, from);
      Tile above = layOutHalf(tile, false, from);
      tile.below = below;
      tile.above = above;
      tile.leaves = below.leaves + above.leaves;
    } else {
      for (int i = from; i < to; i++) {
        seating.join(tile, members.getInt(i));
      }
      tile.fitSlots(shapes);
      tile.leaves = 1;
      unsettled.add(tile);
    }
    tile.leavesAtFirst = tile.leaves;
    members.size(from);
  }

  private Tile layOutHalf(Tile whole, boolean lower, int from) {
    Tile half =
        spareTiles.isEmpty()
            ? new Tile(shapes.dimensions)
            : spareTiles.remove(spareTiles.size() - 1);
    half.becomeHalf(whole, lower);
    int to = members.size();
    for (int i = from; i < to; i++) {
      int extent = members.getInt(i);
      if (lower
          ? shapes.low(extent, whole.cutAxis) < whole.cutAt
          : shapes.high(extent, whole.cutAxis) >= whole.cutAt) {
        members.add(extent);
      }
    }
    layOut(half, to);
    return half;
  }
}
