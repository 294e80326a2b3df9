package io.pims.fanout;

import io.pims.store.HandleTables;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The way from an object to its row in each view that holds it, and the rows' marks. These are
 * arrays by view number, so that telling a view of a move fetches one byte and no object.
 */
final class Watchers {
  /** A row's marks are what its client has yet to be told, as in {@link ObjectStore}, and these. */
  static final int DUE = 8;

  /** What the client last heard of the object was relevant to it then. */
  static final int WAS_RELEVANT = 16;

  /** By object: its row, under the number of each view that holds it. */
  final HandleTables rows = HandleTables.ofMaps();

  /** The views that have got something to deliver in this tick, where they had nothing. */
  final IntArrayList woken = new IntArrayList();

  /** By view: its rows' marks, or null if it paces its updates and so must be told of each. */
  private byte[] @Nullable [] marks = new byte[0][];

  private int[] dueCounts = {};

  /** Is told of a change to a row of a view that paces its updates. */
  interface PacedViews {
    void changed(int view, int row, int changes);
  }

  void setMarks(int view, byte @Nullable [] viewMarks) {
    if (view >= marks.length) {
      marks = Arrays.copyOf(marks, 2 * view + 1);
      dueCounts = Arrays.copyOf(dueCounts, marks.length);
    }
    marks[view] = viewMarks;
  }

  boolean isPaced(int view) {
    return marks[view] == null;
  }

  int dueCount(int view) {
    return dueCounts[view];
  }

  void addDue(int view) {
    if (dueCounts[view]++ == 0) {
      woken.add(view);
    }
  }

  void removeDue(int view, int count) {
    dueCounts[view] -= count;
  }

  /**
   * Marks an object's row in every view but its owner's, and returns how many waiting updates that
   * overwrote. This is the hottest loop of a busy server.
   */
  int tell(int handle, int changes, int owner, PacedViews paced) {
    int overwritten = 0;
    int[] entries = rows.entries(handle);
    for (int at = 1; at < entries.length; at += 2) {
      int view = entries[at] - 1;
      if (view < 0 || view == owner) {
        continue;
      }
      int row = entries[at + 1];
      byte[] viewMarks = marks[view];
      if (viewMarks == null) {
        paced.changed(view, row, changes);
      } else if (viewMarks[row] == 0) {
        viewMarks[row] = (byte) (changes | DUE);
        addDue(view);
      } else {
        viewMarks[row] = (byte) (viewMarks[row] | changes);
        overwritten++;
      }
    }
    return overwritten;
  }
}
