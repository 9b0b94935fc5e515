package dev.codeword.internal.join;

import dev.codeword.internal.vector.Frame;
import java.lang.foreign.MemorySegment;

/** The first rows of a frame's groups, which play in a two-way merge one after another. */
final class Heads {
  private final int columns;

  /** The rows that start a group, and then the frame's size. */
  final int[] rows;

  MemorySegment segment = MemorySegment.NULL;
  int[] starts = {};
  int[] ends = {};
  int[] sharedEnds = {};
  int count;

  /** The group that plays next, and what it shares with the last winner. */
  int next;

  int shared;

  Heads(int columns, int lanes) {
    this.columns = columns;
    rows = new int[lanes + 1];
  }

  void find(Frame frame) {
    count = frame.findHeads(columns, rows);
    segment = frame.segment();
    starts = frame.starts();
    ends = frame.bound(columns);
    sharedEnds = frame.sharedEnds();
    moveTo(0);
  }

  boolean hasNext() {
    return next < count;
  }

  /** Goes on with a group whose predecessor was the last winner. */
  void moveTo(int group) {
    next = group;
    shared = group < count ? sharedEnds[rows[group]] - starts[rows[group]] : 0;
  }
}
