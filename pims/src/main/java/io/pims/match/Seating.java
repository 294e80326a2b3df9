package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Who sits where. A ticket names one seat of one table, and each extent has a linked list of them.
 *
 * <p>A pair whose tile loses it is kept loose until the seating has settled. Then it either goes to
 * its new tile unnoticed or has stopped, so a listener never hears of a change of tiles.
 */
final class Seating {
  static final int NONE = -1;

  private final Extents extents;
  private final List<Table> tables = new ArrayList<>();
  private final List<Table> spareTables = new ArrayList<>();
  private final LongArrayList loosePairs = new LongArrayList();
  private int[] firstTicket = {};
  private int[] ticketCount = {};
  private int[] nextTicket = {};
  private int[] previousTicket = {};
  private int taken;

  Seating(Extents extents) {
    this.extents = extents;
  }

  /** The number of seats taken in all tables. */
  int taken() {
    return taken;
  }

  int first(int extent) {
    return extent < firstTicket.length ? firstTicket[extent] : NONE;
  }

  int next(int ticket) {
    return nextTicket[ticket];
  }

  Table table(int ticket) {
    return tables.get(ticket / Table.SEATS);
  }

  static int seat(int ticket) {
    return ticket & (Table.SEATS - 1);
  }

  static int ticket(Table table, int seat) {
    return table.id * Table.SEATS + seat;
  }

  /** Seats an extent in a tile and returns its ticket. Its end points are yet to be placed. */
  int join(Tile tile, int extent) {
    Table table = tableWithRoom(tile);
    int ticket = ticket(table, table.seat(extent, extents.role(extent)));
    if (extent >= firstTicket.length) {
      int known = firstTicket.length;
      firstTicket = Arrays.copyOf(firstTicket, Math.max(extents.handles(), known + known / 2));
      ticketCount = Arrays.copyOf(ticketCount, firstTicket.length);
      Arrays.fill(firstTicket, known, firstTicket.length, NONE);
    }
    int next = firstTicket[extent];
    nextTicket[ticket] = next;
    previousTicket[ticket] = NONE;
    if (next != NONE) {
      previousTicket[next] = ticket;
    }
    firstTicket[extent] = ticket;
    ticketCount[extent]++;
    tile.size++;
    taken++;
    return ticket;
  }

  void leave(int ticket) {
    Table table = table(ticket);
    int extent = table.members[seat(ticket)];
    loosenPairs(table, seat(ticket), true);
    table.vacate(seat(ticket));
    int next = nextTicket[ticket];
    int previous = previousTicket[ticket];
    if (next != NONE) {
      previousTicket[next] = previous;
    }
    if (previous != NONE) {
      nextTicket[previous] = next;
    } else {
      firstTicket[extent] = next;
    }
    ticketCount[extent]--;
    table.tile.firstWithRoom = Math.min(table.tile.firstWithRoom, table.index);
    table.tile.size--;
    taken--;
  }

  /** Empties a tile and takes back its tables. */
  void clear(Tile tile) {
    for (int t = 0; t < tile.tableCount; t++) {
      Table table = tile.tables[t];
      for (long rest = table.occupied(); rest != 0; rest &= rest - 1) {
        leave(ticket(table, Long.numberOfTrailingZeros(rest)));
      }
      table.pairs.trim();
      spareTables.add(table);
    }
    tile.tableCount = 0;
    tile.firstWithRoom = 0;
  }

  static void listMembers(Tile tile, IntArrayList members) {
    for (int t = 0; t < tile.tableCount; t++) {
      Table table = tile.tables[t];
      for (long rest = table.occupied(); rest != 0; rest &= rest - 1) {
        members.add(table.members[Long.numberOfTrailingZeros(rest)]);
      }
    }
  }

  /** Takes from a member's tile all its pairs, or those that are no longer in its rows. */
  void loosenPairs(Table table, int seat, boolean all) {
    for (int t = Math.min(table.pairs.tables(), table.tile.tableCount) - 1; t >= 0; t--) {
      Table other = table.tile.tables[t];
      long pairs = table.pairs.rows(t)[seat];
      long loose = all || pairs == 0 ? pairs : pairs & ~other.row(table, seat);
      for (long rest = loose; rest != 0; rest &= rest - 1) {
        int otherSeat = Long.numberOfTrailingZeros(rest);
        PairRows.flip(table, seat, other, otherSeat);
        loosePairs.add(IntPair.of(table.members[seat], other.members[otherSeat]));
      }
    }
  }

  /** Gives each loose pair to its tile or reports that it stopped. Returns how many stopped. */
  int settlePairs(PairListener listener) {
    int stopped = 0;
    for (int i = 0; i < loosePairs.size(); i++) {
      int a = IntPair.first(loosePairs.getLong(i));
      int b = IntPair.second(loosePairs.getLong(i));
      if (!extents.isPresent(a) || !extents.isPresent(b) || !extents.shapes.overlap(a, b)) {
        listener.stopped(a, b);
        stopped++;
      } else if (ticketCount[a] <= ticketCount[b]) {
        rehome(a, b);
      } else {
        rehome(b, a);
      }
    }
    loosePairs.clear();
    loosePairs.trim(Math.max(1 << 16, 8 * taken));
    return stopped;
  }

  void forEachPartner(int extent, IntConsumer partner) {
    for (int ticket = first(extent); ticket != NONE; ticket = next(ticket)) {
      Table table = table(ticket);
      for (int t = Math.min(table.pairs.tables(), table.tile.tableCount) - 1; t >= 0; t--) {
        long pairs = table.pairs.rows(t)[seat(ticket)];
        for (long rest = pairs; rest != 0; rest &= rest - 1) {
          partner.accept(table.tile.tables[t].members[Long.numberOfTrailingZeros(rest)]);
        }
      }
    }
  }

  private void rehome(int smaller, int larger) {
    int ticket = first(smaller);
    while (!table(ticket).tile.ownsPair(extents.shapes, smaller, larger)) {
      ticket = next(ticket);
    }
    int other = ticketIn(table(ticket).tile, larger);
    PairRows.flip(table(ticket), seat(ticket), table(other), seat(other));
  }

  /** Searches the shorter list: the extent's tickets or the tile's members. */
  private int ticketIn(Tile tile, int extent) {
    if (ticketCount[extent] <= tile.size) {
      int ticket = first(extent);
      while (table(ticket).tile != tile) {
        ticket = next(ticket);
      }
      return ticket;
    }
    for (int t = 0; ; t++) {
      Table table = tile.tables[t];
      for (long rest = table.occupied(); rest != 0; rest &= rest - 1) {
        int seat = Long.numberOfTrailingZeros(rest);
        if (table.members[seat] == extent) {
          return ticket(table, seat);
        }
      }
    }
  }

  private Table tableWithRoom(Tile tile) {
    for (; tile.firstWithRoom < tile.tableCount; tile.firstWithRoom++) {
      Table table = tile.tables[tile.firstWithRoom];
      if (table.occupied() != -1) {
        return table;
      }
    }
    Table table =
        spareTables.isEmpty() ? newTable(tile) : spareTables.remove(spareTables.size() - 1);
    tile.append(table);
    return table;
  }

  private Table newTable(Tile tile) {
    Table table = new Table(tables.size(), tile, extents.shapes.dimensions);
    tables.add(table);
    if (nextTicket.length < tables.size() * Table.SEATS) {
      int capacity = (tables.size() + tables.size() / 2) * Table.SEATS;
      nextTicket = Arrays.copyOf(nextTicket, capacity);
      previousTicket = Arrays.copyOf(previousTicket, capacity);
    }
    return table;
  }
}
