package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.vector.Frame;
import java.lang.foreign.MemorySegment;

/** The first rows of a frame's groups, which play in a two-way merge one after another. */
final class Heads {
  private final int columns;

  /** The rows that start a group, and then the frame's size. */
  final int[] rows;

  MemorySegment segment = MemorySegment.NULL;
  int[] starts = new int[1];
  int[] ends = new int[1];
  int[] sharedEnds = new int[1];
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

  /** Takes one row as the only head, for a caller that has no frames. */
  void take(Batch batch, int row, int length) {
    count = 1;
    segment = batch.segment;
    starts[0] = batch.offset(row);
    ends[0] = starts[0] + length;
    sharedEnds[0] = starts[0] + batch.sharedBytes(row);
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
