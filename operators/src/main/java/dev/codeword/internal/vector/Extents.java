package dev.codeword.internal.vector;

import java.lang.foreign.MemorySegment;

/** Where some rows start, and where their keys and they end. The arrays are borrowed. */
public final class Extents {
  public MemorySegment segment = MemorySegment.NULL;
  public int[] starts = {};
  public int[] keyEnds = {};
  public int[] ends = {};

  public Extents() {}

  public void set(MemorySegment bytes, int[] rowStarts, int[] rowKeyEnds, int[] rowEnds) {
    segment = bytes;
    starts = rowStarts;
    keyEnds = rowKeyEnds;
    ends = rowEnds;
  }
}
