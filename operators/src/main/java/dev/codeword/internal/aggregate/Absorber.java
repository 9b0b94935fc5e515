package dev.codeword.internal.aggregate;

import dev.codeword.cursor.Combiner;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.order.LotSorter;
import dev.codeword.internal.order.Sorters;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.plan.Room;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.stream.Operator;
import dev.codeword.internal.stream.Scratch;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Schema;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.Sorter;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Groups in front of a sort: a row is absorbed into its group when it arrives, and only groups are
 * sorted, each as its key and the states of its aggregates. See Do, Graefe and Naughton, "Efficient
 * sorting, duplicate removal, grouping, and aggregation" (TODS 2023).
 *
 * <p>If the groups outgrow their table, they move to a sorter that combines them and can spill. It
 * gets nearly all the memory then, and a small table goes on absorbing the frequent keys.
 */
public final class Absorber implements LotSorter {
  /** A table of this size stays in the cache, and costs little to clear. */
  private static final int SMALL_TABLE_BYTES = 1 << 20;

  /** The first records with their index, and the first keys while they double. */
  private static final int LEAST_TABLE_BYTES = 5 * GroupTable.FIRST_BYTES;

  /**
   * With serial folds, a record's header goes on with where their states lie, and the room there.
   */
  private static final int STATE_OFFSET = GroupTable.HEADER_BYTES;

  private static final int STATE_ROOM = STATE_OFFSET + Integer.BYTES;

  private final Resources resources = new Resources();
  private final Execution buffers;
  private final Sorters sorters;
  private final Vectors rows;
  private final Folds folds;
  private final Tags tags;
  private final GroupTable table;
  private final Scratch state;
  private final SortOptions collapsing;
  private final SortOptions plain;
  private final int[] slots;
  private final long spareBytes;
  private Room room;
  private @Nullable Sorter sorter;

  /**
   * Creates the absorber for keys whose columns need no conversion.
   *
   * @param aggregates makes a new set of mergeable folds in a budget
   * @param whole the input if it is all one lot, and then may be read through its own vectors
   */
  public Absorber(
      Execution execution,
      Demand sort,
      Demand demand,
      Schema schema,
      List<Pick> key,
      Function<MemoryBudget, List<Fold>> aggregates,
      @Nullable BatchSource whole) {
    buffers = execution.part(demand);
    resources.add(buffers::release);
    MemoryBudget budget = buffers.budget();
    List<Fold> adding = resources.closeIfThrows(() -> aggregates.apply(budget));
    List<Fold> combining = resources.closeIfThrows(() -> aggregates.apply(budget));
    boolean serial = adding.stream().anyMatch(fold -> fold.width() == 0);
    folds = resources.add(new Folds(budget, adding, STATE_OFFSET + (serial ? Long.BYTES : 0)));
    Combiner combiner = resources.add(new Folds(budget, combining)).combiner();
    plain = execution.sortOptions();
    collapsing = adding.isEmpty() ? plain.distinct() : plain.combiner(combiner);
    spareBytes = execution.spareBytes(sort);
    room = new Room(buffers, LEAST_TABLE_BYTES, mostTableBytes(true), 1);
    rows = folds.vectorsOf(whole, schema, execution.lanes());
    tags = new Tags(rows, key);
    table = resources.add(new GroupTable(budget, room, tags, folds));
    state = resources.add(new Scratch(budget));
    sorters = resources.add(new Sorters(execution, sort, spareBytes - smallTableBytes()));
    slots = new int[rows.lanes()];
  }

  /** Returns what is taken beside the sort and the folds, with states of up to so many bytes. */
  public static Demand demand(long stateBytes) {
    // A group as long as a row is held twice while it grows, and once more on its way out.
    Demand longGroup = Demand.VALUE.times(3).plus(Demand.beyondFloor(6 * stateBytes));
    return Demand.COPIES.plus(Demand.beyondFloor(GroupTable.FIRST_BYTES)).plus(longGroup);
  }

  private long smallTableBytes() {
    return Math.min(SMALL_TABLE_BYTES, spareBytes / 8);
  }

  /** A table without a sorter leaves enough for the sort of its groups, which take less there. */
  private long mostTableBytes(boolean alone) {
    return LEAST_TABLE_BYTES + (alone ? spareBytes / 3 * 2 : smallTableBytes());
  }

  @Override
  public BatchSource sort(BatchSource lot) {
    absorbAll(lot);
    return sorters.finish(moveGroups(true));
  }

  /** Returns the sorted groups of an input. The result takes over that and this absorber. */
  public BatchSource wholeInput(BatchSource input) {
    return new Operator() {
      private final BatchSource unsorted = own(input);
      private final Absorber absorber = own(Absorber.this);
      private @Nullable BatchSource sorted;

      @Override
      public @Nullable Batch next() {
        if (sorted == null) {
          absorber.absorbAll(unsorted);
          // What feeds the sort need not hold memory while it merges.
          unsorted.close();
          sorted = own(sorters.finish(moveGroups(true)));
        }
        return sorted.next();
      }
    };
  }

  private void absorbAll(BatchSource lot) {
    sorter = null;
    while (rows.next(lot)) {
      int count = tags.compute(!folds.hasSerial());
      for (int tag = 0; tag < count; ) {
        tag = folds.hasSerial() ? absorbOneByOne(tag) : absorb(tag, count);
        if (tag < count || folds.isCrowded()) {
          moveGroups(false);
        }
      }
    }
  }

  private int absorb(int from, int count) {
    int to = table.assign(from, count, slots);
    if (tags.areOfStretches()) {
      folds.addStretches(rows, tags.stretches, slots, from, to);
    } else {
      folds.addToSlots(rows, slots, from, to);
    }
    return to;
  }

  /** A row whose new states find no room has changed nothing, and is absorbed again later. */
  private int absorbOneByOne(int from) {
    for (int row = from; row < rows.size(); row++) {
      boolean first = table.size() == 0;
      if (table.assign(row, row + 1, slots) == row) {
        return row;
      }
      loadSerial(slots[row]);
      folds.addSerially(rows, row, row + 1);
      if (!trySaveSerial(slots[row], first)) {
        return row;
      }
      folds.addToSlots(rows, slots, row, row + 1);
    }
    return rows.size();
  }

  private void loadSerial(int slot) {
    // The key comes first, so no states lie at 0.
    int offset = Bytes.getInt(folds.records.segment(), (long) slot + STATE_OFFSET);
    if (offset == 0) {
      folds.resetSerial();
    } else {
      folds.loadSerial(table.bytes(), offset);
    }
  }

  private boolean trySaveSerial(int slot, boolean mustFit) {
    MemorySegment records = folds.records.segment();
    int length = folds.serialBytes();
    int offset = Bytes.getInt(records, (long) slot + STATE_OFFSET);
    int held = Bytes.getInt(records, (long) slot + STATE_ROOM);
    if (length > held) {
      // Doubling keeps the abandoned bytes below those in use.
      int larger = Math.max(length, 2 * held);
      offset = table.claim(larger, mustFit);
      if (offset < 0) {
        return false;
      }
      Bytes.setInt(records, (long) slot + STATE_OFFSET, offset);
      Bytes.setInt(records, (long) slot + STATE_ROOM, larger);
    }
    folds.saveSerial(table.bytes(), offset);
    return true;
  }

  /** Empties the table into the lot's sorter. If that gets no other groups, none are equal. */
  private Sorter moveGroups(boolean last) {
    Sorter target = sorter == null ? sorters.open(last ? plain : collapsing) : sorter;
    sorter = target;
    for (int group = 1, groups = table.size(); group <= groups; group++) {
      int slot = group * folds.stride;
      if (folds.hasSerial()) {
        loadSerial(slot);
      }
      int length = folds.stateBytes(slot);
      MemorySegment states = state.roomFor(length);
      folds.save(slot, states, 0);
      target.add(table.bytes(), table.keyOffset(slot), table.keyLength(slot), states, 0, length);
    }
    folds.resetAll();
    long most = mostTableBytes(last);
    if (most != room.mostBytes() || table.heldBytes() > mostTableBytes(false)) {
      Room old = room;
      room = new Room(buffers, LEAST_TABLE_BYTES, most, 1);
      table.restartIn(room);
      old.giveBack();
    } else {
      table.clear();
    }
    return target;
  }

  @Override
  public void close() {
    resources.close();
  }
}
