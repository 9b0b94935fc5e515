package dev.codeword.internal.merge;

import static dev.codeword.internal.tree.Codes.BLOCK_BYTES;
import static dev.codeword.internal.tree.Codes.CURRENT_RUN;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.Picks;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.tree.Codes;
import dev.codeword.internal.tree.TreeOfLosers;
import java.lang.foreign.MemorySegment;

/**
 * A loser tree whose leaves each see a window of their input's next rows, with entries made ahead.
 *
 * <p>A merge is one long chain: each winner names the input whose next code starts the next pass.
 * Coding rows ahead, in a loop whose loads overlap, takes their cache misses out of that chain.
 */
final class WindowedTree extends TreeOfLosers {
  /** Enough slots to stream rows in, and few enough for a cache to keep them. */
  private static final int WINDOW_BITS = 6;

  /** A merge starts with windows this small, since a short one would spend its time clearing. */
  private static final int FIRST_WINDOW_BITS = 3;

  static final int FIRST_WINDOW_ROWS = 1 << FIRST_WINDOW_BITS;

  /** The windows widen once they have been refilled so often for each input. */
  private static final int REFILLS_BEFORE_WIDENING = 4;

  /** Up to this many inputs get windows twice as large. */
  private static final int FEW_INPUTS = 8;

  /** More inputs than this get windows half as large, which together still fit the L2 cache. */
  private static final int MANY_INPUTS = 64;

  /** Nodes, a position and its successor, places in a batch, and references. */
  private static final int BYTES_PER_INPUT = 44;

  static final long NO_BAR = Long.MAX_VALUE;

  /** The successor of a window's last row. It exceeds no bar. */
  private static final long END = Long.MIN_VALUE;

  final Picks picks;
  private final Batch rows;

  /** The picks' arrays. Held in locals, they would be spilled at each level of a pass. */
  private final int[] slots;

  private final long[] won;
  private int windowBits = FIRST_WINDOW_BITS;
  private long refills;

  /** For each slot, the entry of the row behind it. */
  private long[] successors;

  /** For each leaf, the slot of its row in the tree. */
  private final int[] positions;

  /** For each leaf, the row of its input's batch at which its window starts. */
  private final int[] firstRows;

  /**
   * For each leaf, the successor of its row. A pass so starts one load after the last has ended.
   */
  private final long[] upcoming;

  private long winner = Codes.FENCE;

  /** Whether the winner has been picked, and has no successor in its window. */
  private boolean stalled;

  /** The passes that the last picks took, if they were picked by stretches. */
  private int passes;

  WindowedTree(int inputs) {
    super(inputs);
    picks = new Picks(inputs, windowBits);
    rows = picks.rows;
    slots = picks.slots;
    won = picks.entries;
    successors = new long[inputs << windowBits];
    positions = new int[inputs];
    firstRows = new int[inputs];
    upcoming = new long[inputs];
  }

  /** Returns the heap that a tree of up to so many inputs takes. */
  static long heapBytes(int inputs) {
    long slots =
        Math.max(
            slots(inputs),
            Math.max(slots(Math.min(inputs, FEW_INPUTS)), slots(Math.min(inputs, MANY_INPUTS))));
    return slots * (Batch.BYTES_PER_ROW + Long.BYTES)
        + (long) inputs * BYTES_PER_INPUT
        + Picks.HEAP_BYTES;
  }

  private static long slots(int inputs) {
    return (long) inputs << wideBits(inputs);
  }

  private static int wideBits(int inputs) {
    return WINDOW_BITS + (inputs <= FEW_INPUTS ? 1 : inputs <= MANY_INPUTS ? 0 : -1);
  }

  /** Shows a leaf as many of some rows as its window takes, and returns the first one's entry. */
  long fill(int leaf, Batch batch, int from, int to) {
    int start = leaf << windowBits;
    int count = Math.min(to - from, 1 << windowBits);
    picks.setSegment(leaf, batch.readOnly());
    firstRows[leaf] = from;
    if (count == 1) {
      rows.set(start, batch.offset(from), batch.keyLength(from), batch.payloadLength(from), 0);
    } else {
      batch.prefetch(from, from + count);
      batch.copyRows(from, count, rows, start);
      int rest = codeAlike(leaf, batch.segment, start + 1, start + count);
      code(leaf, batch.segment, rest, start + count);
    }
    successors[start + count - 1] = END;
    moveTo(leaf, start);
    return entryOf(leaf, batch.segment, batch, from);
  }

  /**
   * Codes rows while each leaves the key before in one and the same whole block, as short random
   * keys do, and returns the first other one. That takes half the instructions.
   */
  private int codeAlike(int leaf, MemorySegment segment, int from, int to) {
    int blocks = Math.min(rows.sharedBytes(from) / BLOCK_BYTES, Codes.MAX_NEAR_BLOCKS);
    int start = blocks * BLOCK_BYTES;
    int end = start + BLOCK_BYTES;
    long zeros = entry(CURRENT_RUN | Codes.ofZeros(blocks), leaf);
    long codeBits = ~entry(0, 0);
    int slot = from;
    for (; slot < to; slot++) {
      if (Integer.compareUnsigned(rows.sharedBytes(slot) - start, BLOCK_BYTES) >= 0
          || rows.keyLength(slot) < end) {
        break;
      }
      long word = Bytes.word(segment, (long) rows.offset(slot) + start);
      successors[slot - 1] = zeros ^ (Codes.blockOf(word) & codeBits);
    }
    return slot;
  }

  private void code(int leaf, MemorySegment segment, int from, int to) {
    for (int slot = from; slot < to; slot++) {
      successors[slot - 1] = entryOf(leaf, segment, rows, slot);
    }
  }

  private long entryOf(int leaf, MemorySegment segment, Batch batch, int row) {
    long code = Codes.of(segment, batch.offset(row), batch.keyLength(row), batch.sharedBytes(row));
    return entry(CURRENT_RUN | code, leaf);
  }

  private void moveTo(int leaf, int slot) {
    positions[leaf] = slot;
    upcoming[leaf] = successors[slot];
  }

  /** Marks a leaf as having no rows, before {@link #start}. */
  void leaveEmpty(int leaf) {
    positions[leaf] = leaf << windowBits;
    rows.set(positions[leaf], 0, -1, 0, 0);
  }

  void start() {
    winner = build(positions.length);
    stalled = false;
  }

  /** Picks winners until there is no room for more or the merge stalls, and returns how many. */
  int pick() {
    long entry = winner;
    int count = 0;
    do {
      int leaf = leafOf(entry);
      int slot = positions[leaf];
      slots[count] = slot;
      won[count++] = entry;
      long successor = upcoming[leaf];
      if (successor == END) {
        stalled = true;
        break;
      }
      moveTo(leaf, slot + 1);
      entry = isDuplicate(successor) ? successor : update(leaf, successor);
    } while (count < Picks.MAX_PICKS);
    winner = entry;
    return count;
  }

  /** Picks as {@link #pick} does, with a pass only for a row that may not beat the runner-up. */
  int pickStretches() {
    int count = 0;
    int passes = 0;
    long entry = winner;
    do {
      int leaf = leafOf(entry);
      int slot = positions[leaf];
      long bar = barFor(leaf);
      while (true) {
        slots[count] = slot;
        won[count] = entry;
        long successor = successors[slot];
        if (successor <= bar) {
          break;
        }
        entry = successor;
        count++;
        slot++;
      }
      count++;
      if (successors[slot] == END) {
        moveTo(leaf, slot);
        stalled = true;
        break;
      }
      moveTo(leaf, slot + 1);
      entry = update(leaf, successors[slot]);
      passes++;
    } while (count <= Picks.MAX_PICKS - (1 << windowBits));
    winner = entry;
    this.passes = passes;
    return count;
  }

  int passes() {
    return passes;
  }

  /**
   * Replaces the winner by the first of some further rows of its input, and returns whether that
   * wins for being above a bar: the runner-up's if it is known, or else {@link #NO_BAR}.
   */
  boolean resume(Batch batch, int from, int to, long bar) {
    if (to - from > 1 && ++refills == (long) REFILLS_BEFORE_WIDENING * positions.length) {
      widen(wideBits(positions.length));
    }
    int leaf = winner();
    long entry = fill(leaf, batch, from, to);
    winner = entry > bar || isDuplicate(entry) ? entry : update(leaf, entry);
    stalled = false;
    return entry > bar;
  }

  private void widen(int bits) {
    long[] wide = new long[positions.length << bits];
    for (int leaf = 0; leaf < positions.length; leaf++) {
      System.arraycopy(successors, leaf << windowBits, wide, leaf << bits, 1 << windowBits);
      positions[leaf] += (leaf << bits) - (leaf << windowBits);
    }
    successors = wide;
    windowBits = bits;
    picks.widen(bits);
  }

  /** Goes on without the winner's input. */
  void dropWinner() {
    winner = remove(winner());
    stalled = false;
  }

  boolean isStalled() {
    return stalled;
  }

  boolean isEmpty() {
    return winner < 0;
  }

  int winner() {
    return leafOf(winner);
  }

  long winnerEntry() {
    return winner;
  }

  /** Returns the winner's row in its input's batch. */
  int winnerRow() {
    return rowAt(positions[winner()]);
  }

  /** Returns the row of its input's batch that a slot shows. */
  int rowAt(int slot) {
    return firstRows[slot >>> windowBits] + (slot & ((1 << windowBits) - 1));
  }

  @Override
  protected MemorySegment segment(int leaf) {
    return picks.segmentOf(leaf);
  }

  @Override
  protected long offset(int leaf) {
    return rows.offset(positions[leaf]);
  }

  @Override
  protected int length(int leaf) {
    return rows.keyLength(positions[leaf]);
  }
}
