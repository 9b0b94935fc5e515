package dev.codeword.internal.aggregate;

import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.ColumnVector;
import java.util.Arrays;

/**
 * The partitions among some rows, for results up to each row. A mask clears a sum where a partition
 * starts, so no loop has a branch on that. Each sum goes on from what earlier rows have left.
 */
final class Partitions {

  /** A sum below this stays a long when a frame of small terms is added. */
  private static final long SMALL_SUM = 1L << 62;

  /** For each row, 0 if it starts a partition and else -1. */
  final long[] masks;

  int size;

  private final long[] counts;
  private final long[] sums;

  Partitions(int lanes) {
    masks = new long[lanes];
    counts = new long[lanes];
    sums = new long[lanes];
  }

  /** Takes new rows, and returns the last that starts a partition, or -1. */
  int find(int[] sharedEnds, int[] prefixEnds, int rows) {
    size = rows;
    for (int row = 0; row < rows; row++) {
      masks[row] = Vectors.startsGroup(sharedEnds[row], prefixEnds[row]) - 1L;
    }
    int last = rows - 1;
    while (last >= 0 && masks[last] != 0) {
      last--;
    }
    return last;
  }

  /** Adds up terms, and returns false if a sum might be no long. */
  boolean trySums(long before, long[] terms, long[] out) {
    long sum = before;
    long magnitudes = 0;
    for (int row = 0; row < size; row++) {
      magnitudes |= terms[row] + Stretches.SMALL_TERM;
      sum = (sum & masks[row]) + terms[row];
      out[row] = sum;
    }
    return Stretches.areSmall(magnitudes) && before > -SMALL_SUM && before < SMALL_SUM;
  }

  void countRows(long before, long[] out) {
    Arrays.fill(out, 0, size, 1);
    var _ = trySums(before, out, out);
  }

  /** Returns how many values there are up to each row, and makes the result null where none. */
  long[] countValues(long before, ColumnVector values, ColumnVector results) {
    if (!values.hasNulls()) {
      countRows(before, counts);
      return counts;
    }
    for (int row = 0; row < size; row++) {
      counts[row] = values.isNull(row) ? 0 : 1;
    }
    var _ = trySums(before, counts, counts);
    for (int row = 0; row < size; row++) {
      if (counts[row] == 0) {
        results.setNull(row);
      }
    }
    return counts;
  }

  /** Gives each row the sum of the values so far, or null if there are none. */
  boolean trySums(long count, long sum, ColumnVector values, ColumnVector results) {
    if (values.hasNulls()) {
      var _ = countValues(count, values, results);
    }
    return trySums(sum, values.longs(), results.longs());
  }

  /** Does the same for averages of values in some unit. */
  boolean tryAverages(
      long count, long sum, ColumnVector values, double unit, ColumnVector results) {
    return trySums(sum, values.longs(), sums)
        && Stretches.tryDivide(sums, countValues(count, values, results), size, unit, results);
  }
}
