package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Frame;
import java.lang.foreign.MemorySegment;

/** The first rows of a frame's groups, which play in a two-way merge one after another. */
final class Heads {
  private final int columns;

  /** The rows that start a group, and then the frame's size. */
  final int[] rows;

  /** Each group's key as a signed number, if they {@link #areWords}. */
  final long[] words;

  private boolean worded;
  private boolean fit;

  MemorySegment segment = MemorySegment.NULL;
  int[] starts = new int[1];
  int[] ends = new int[1];
  int[] sharedEnds = new int[1];
  int count;

  /** Whether the last group is known to end with the frame. */
  boolean endsWhole;

  /** The group that plays next, and what it shares with the last winner. */
  int next;

  int shared;

  Heads(int columns, int lanes) {
    this.columns = columns;
    rows = new int[lanes + 1];
    words = new long[lanes];
  }

  void find(Frame frame) {
    count = frame.findHeads(columns, rows);
    segment = frame.segment();
    starts = frame.starts();
    ends = frame.bound(columns);
    sharedEnds = frame.sharedEnds();
    worded = false;
    moveTo(0);
  }

  /** Leaves the last of several groups to the next frame, if that will be from the same batch. */
  void postponeLast(Frame frame) {
    endsWhole = count > 1 && frame.tryPostpone(rows[count - 1]);
    count -= endsWhole ? 1 : 0;
  }

  /** Returns whether each key is at most a word, and so is in {@link #words}. */
  boolean areWords() {
    if (!worded) {
      worded = true;
      fit = tryTakeWords();
    }
    return fit;
  }

  /** No key is the start of another, so zeros behind it change no order. */
  private boolean tryTakeWords() {
    MemorySegment in = segment;
    int[] first = starts;
    int[] last = ends;
    for (int group = 0, groups = count; group < groups; group++) {
      int row = rows[group];
      int length = last[row] - first[row];
      if (length > Long.BYTES) {
        return false;
      }
      words[group] = (Bytes.word(in, first[row]) & -1L << (-length * Byte.SIZE)) ^ Long.MIN_VALUE;
    }
    return true;
  }

  /** Goes on with a group whose word is above that of the last winner. */
  void moveBehind(int group, long winner) {
    next = group;
    shared = group < count ? Long.numberOfLeadingZeros(words[group] ^ winner) >>> 3 : 0;
  }

  /** Takes one row as the only head, for a caller that has no frames. */
  void take(Batch batch, int row, int length) {
    count = 1;
    worded = false;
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
