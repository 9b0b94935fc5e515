package dev.codeword.tree;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.tree.Codes;
import dev.codeword.internal.tree.StreakTree;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A bracket whose leaves each borrow one key of the caller's. */
final class Leaves extends StreakTree {
  private final MemorySegment[] segments;

  /** The segment of all keys so far, while there is but one: a tie then checks it only once. */
  private @Nullable MemorySegment common;

  private boolean empty;
  private final long[] offsets;
  private final int[] lengths;

  /** In replacement selection, the turn in which each leaf's row came; it breaks ties. */
  private long @Nullable [] arrivals;

  private long nextArrival;

  Leaves(int capacity) {
    super(capacity);
    segments = new MemorySegment[capacity];
    offsets = new long[capacity];
    lengths = new int[capacity];
  }

  int capacity() {
    return lengths.length;
  }

  /** Makes so many leaves fences. */
  void clear(int fanIn) {
    Arrays.fill(lengths, 0, fanIn, -1);
    arrivals = null;
    common = null;
    empty = true;
  }

  @SuppressWarnings({"ReferenceEquality", "MemorySegmentReferenceEquality"})
  void setKey(int leaf, MemorySegment segment, long offset, int length) {
    // Storing a reference costs a GC barrier, and an input seldom changes its segment.
    if (segments[leaf] != segment) {
      segments[leaf] = segment;
    }
    if (segment != common) {
      common = empty ? segment : null;
      empty = false;
    }
    offsets[leaf] = offset;
    lengths[leaf] = length;
  }

  int sharedBytes(int leaf, MemorySegment segment, long offset, int length) {
    return Bytes.shared(segments[leaf], offsets[leaf], lengths[leaf], segment, offset, length);
  }

  /**
   * Replacement selection: gives a leaf its next key, and returns that key's entry. A key that
   * sorts before the one it replaces belongs to the next run, and is coded as a first key.
   */
  long arrive(int leaf, MemorySegment segment, long offset, int length) {
    int shared = sharedBytes(leaf, segment, offset, length);
    boolean inOrder =
        Bytes.byteOrEnd(segment, offset, length, shared)
            >= Bytes.byteOrEnd(segments[leaf], offsets[leaf], lengths[leaf], shared);
    if (arrivals == null) {
      arrivals = new long[capacity()];
    }
    arrivals[leaf] = ++nextArrival;
    setKey(leaf, segment, offset, length);
    long code = Codes.of(segment, offset, length, inOrder ? shared : 0);
    return entry(inOrder ? Codes.CURRENT_RUN | code : code, leaf);
  }

  @Override
  protected MemorySegment segment(int leaf) {
    return common != null ? common : segments[leaf];
  }

  @Override
  protected long offset(int leaf) {
    return offsets[leaf];
  }

  @Override
  protected int length(int leaf) {
    return lengths[leaf];
  }

  @Override
  protected long earlier(long a, long b) {
    long order = arrivals == null ? 0 : arrivals[leafOf(a)] - arrivals[leafOf(b)];
    return order == 0 ? super.earlier(a, b) : order < 0 ? a : b;
  }

  /** Replacement selection may begin at any time, and then leaves do not tell the order. */
  @Override
  protected int rank(int leaf) {
    return 0;
  }
}
