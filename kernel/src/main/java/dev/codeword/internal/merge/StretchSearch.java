package dev.codeword.internal.merge;

import static dev.codeword.internal.tree.Codes.CURRENT_RUN;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.tree.Codes;

/**
 * Finds how many of the winner's successors beat the runner-up, and codes few of them. Shared
 * counts show the rows that still have the blocks which the runner-up shares with the winner. Among
 * those the next block only rises, so that a row that wins speaks for all before it.
 */
final class StretchSearch {
  /**
   * Probes a stride apart do not wait for each other's cache misses, as those of a bisection do.
   */
  private static final int STRIDE = 8;

  private StretchSearch() {}

  /** Returns the first row from {@code from} on that does not exceed the bar, or {@code to}. */
  static int end(Batch rows, int from, int to, long bar) {
    if (bar < 0) {
      return to;
    }
    int prefix = Codes.blockStart(bar, Integer.MAX_VALUE);
    int row = from;
    int high = prefix == 0 ? to : firstLeaving(rows, from, to, prefix);
    if (row < high && exceeds(rows, high - 1, prefix, bar)) {
      return high;
    }
    for (int stride = STRIDE; stride > 0; stride /= STRIDE) {
      while (row < high) {
        int probe = Math.min(row + stride, high) - 1;
        if (!exceeds(rows, probe, prefix, bar)) {
          high = probe;
          break;
        }
        row = probe + 1;
      }
    }
    return row;
  }

  /** Returns the first row that leaves a prefix, which no duplicate does. */
  private static int firstLeaving(Batch rows, int from, int to, int prefix) {
    int row = from;
    while (row < to && rows.sharedBytes(row) >= Math.min(prefix, rows.keyLength(row))) {
      row++;
    }
    return row;
  }

  private static boolean exceeds(Batch rows, int row, int prefix, long bar) {
    int length = rows.keyLength(row);
    long code = Codes.of(rows.segment, rows.offset(row), length, Math.min(prefix, length));
    return (CURRENT_RUN | code) > bar;
  }
}
