package dev.codeword.internal.join;

import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.vector.Vectors;
import java.util.stream.IntStream;

/** What the groups of a left frame have found in a merge, and the pairs of rows that follow. */
final class Matches {

  private static final int[] ROW_NUMBERS = IntStream.range(0, BatchBuilder.ROWS).toArray();

  /**
   * For each left group that has played, its first partner in the right frame and their number. The
   * groups count from 1, and 0 is the one that began in an earlier frame.
   */
  final int[] firsts;

  final int[] counts;

  private final Heads leftHeads;
  private final Pairs pairs;

  /** The fewest and the most partners of the groups that played last. */
  private int fewest;

  private int most;

  /** The group of the last left row that was listed. */
  private int listed;

  Matches(Heads leftHeads, Pairs pairs) {
    this.leftHeads = leftHeads;
    this.pairs = pairs;
    firsts = new int[leftHeads.rows.length];
    counts = new int[leftHeads.rows.length];
  }

  /** Makes the last group number 0, before the heads move to the next frame. */
  void carryOver() {
    firsts[0] = firsts[leftHeads.next];
    counts[0] = counts[leftHeads.next];
    listed = 0;
  }

  /** Goes on with the groups that have played behind one. */
  void listFrom(int before) {
    listed = before;
    fewest = Integer.MAX_VALUE;
    most = 0;
    for (int group = before + 1, last = leftHeads.next; group <= last; group++) {
      fewest = Math.min(fewest, counts[group]);
      most = Math.max(most, counts[group]);
    }
  }

  /** Lists the pairs of some left rows while they fit, and returns the first that is left out. */
  int list(int from, int to) {
    pairs.consecutive = fewest == 1 && most == 1;
    return pairs.consecutive
        ? listAll(from, to)
        : most <= 1 ? listSingles(from, to) : listAny(from, to);
  }

  /** Lists rows that have one partner each. */
  private int listAll(int from, int to) {
    int[] sharedEnds = leftHeads.sharedEnds;
    int[] ends = leftHeads.ends;
    int group = listed;
    for (int row = from; row < to; row++) {
      group += Vectors.startsGroup(sharedEnds[row], ends[row]);
      pairs.right[row - from] = firsts[group];
    }
    System.arraycopy(ROW_NUMBERS, from, pairs.left, 0, to - from);
    pairs.size = to - from;
    listed = group;
    return to;
  }

  /** Lists rows that have one partner or none, without a branch. */
  private int listSingles(int from, int to) {
    int[] sharedEnds = leftHeads.sharedEnds;
    int[] ends = leftHeads.ends;
    int group = listed;
    int size = 0;
    for (int row = from; row < to; row++) {
      group += Vectors.startsGroup(sharedEnds[row], ends[row]);
      pairs.left[size] = row;
      pairs.right[size] = firsts[group];
      size += counts[group];
    }
    pairs.size = size;
    listed = group;
    return to;
  }

  private int listAny(int from, int to) {
    pairs.size = 0;
    for (int row = from; row < to; row++) {
      int group = listed + Vectors.startsGroup(leftHeads.sharedEnds[row], leftHeads.ends[row]);
      if (pairs.size + counts[group] > pairs.partners.lanes()) {
        return row;
      }
      pairs.add(row, firsts[group], firsts[group] + counts[group]);
      listed = group;
    }
    return to;
  }
}
