package dev.codeword.internal.batch;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.tree.Codes;
import java.lang.foreign.MemorySegment;

/**
 * Consecutive winners of a merge, which still lie in their inputs' segments. A cursor reads them
 * there, so the last merge of a plan copies nothing, and counts shared bytes only on request.
 *
 * <p>Each input has a window of slots in {@link #rows}. A pick is a slot and the entry it won with.
 */
public final class Picks {
  public static final int MAX_PICKS = BatchBuilder.ROWS;
  public static final int HEAP_BYTES = MAX_PICKS * (Integer.BYTES + Long.BYTES);

  /**
   * The rows of all windows, by slot. As a batch that is handed on, it has the size of the picks.
   */
  public final Batch rows;

  public final int[] slots = new int[MAX_PICKS];
  public final long[] entries = new long[MAX_PICKS];

  /** What the first pick shares with the row before it. */
  public int firstSharedBytes;

  private final MemorySegment[] segments;
  private int windowBits;

  public Picks(int inputs, int windowBits) {
    this.windowBits = windowBits;
    rows = new Batch(inputs << windowBits, this);
    segments = new MemorySegment[inputs];
  }

  /** Moves all windows apart, so that each can have more rows. */
  public void widen(int bits) {
    rows.ensureCapacity(segments.length << bits);
    for (int input = segments.length - 1; input > 0; input--) {
      rows.copyRows(input << windowBits, 1 << windowBits, rows, input << bits);
    }
    windowBits = bits;
  }

  /** Notes the read-only segment in which the rows of an input's window lie. */
  public void setSegment(int input, MemorySegment readOnly) {
    // Storing a reference costs a GC barrier, and an input seldom changes its segment.
    @SuppressWarnings({"ReferenceEquality", "MemorySegmentReferenceEquality"})
    boolean moved = segments[input] != readOnly;
    if (moved) {
      segments[input] = readOnly;
    }
  }

  /** Returns the segment of an input's window. */
  public MemorySegment segmentOf(int input) {
    return segments[input];
  }

  public MemorySegment segment(int slot) {
    return segments[slot >>> windowBits];
  }

  /** Returns the exact number of key bytes that a pick shares with the row before. */
  public int sharedBytes(int pick) {
    if (pick == 0) {
      return firstSharedBytes;
    }
    int before = slots[pick - 1];
    int slot = slots[pick];
    if (slot == before + 1) {
      return rows.sharedBytes(slot);
    }
    int limit = Math.min(rows.keyLength(before), rows.keyLength(slot));
    int from = Codes.blockStart(entries[pick], limit);
    return Bytes.mismatch(
        segment(before), rows.offset(before), segment(slot), rows.offset(slot), from, limit);
  }
}
