package dev.codeword.internal.aggregate;

import dev.codeword.key.ColumnVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Groups of neighbours among some rows. A group's sum is the difference of two running ones, so no
 * loop has a branch on where a group ends.
 */
final class Stretches {
  /** No sum of small terms is this. */
  static final long TOO_LARGE = Long.MIN_VALUE;

  /** Every whole number below this is a double. */
  static final long EXACT_DOUBLES = 1L << 53;

  /** Far more values below this than there are lanes add up to a long. */
  static final long SMALL_TERM = 1L << 50;

  /** Group i has the rows from head i up to head i + 1. */
  final int[] heads;

  int count;

  private final long[] running;
  private final long[] sums;
  private final long[] counts;
  private final int[] slots;

  Stretches(int lanes) {
    heads = new int[lanes + 1];
    running = new long[lanes + 1];
    sums = new long[lanes];
    counts = new long[lanes];
    slots = new int[lanes];
  }

  /** Returns the sum of some terms, or {@link #TOO_LARGE} if it might be no long. */
  static long sum(long[] terms, int from, int to) {
    long magnitudes = 0;
    long sum = 0;
    for (int row = from; row < to; row++) {
      magnitudes |= terms[row] + SMALL_TERM;
      sum += terms[row];
    }
    return areSmall(magnitudes) ? sum : TOO_LARGE;
  }

  static boolean areSmall(long magnitudes) {
    return Long.compareUnsigned(magnitudes, 2 * SMALL_TERM) < 0;
  }

  /** Adds up each group's terms, and returns false if a sum might be no long. */
  boolean trySums(long[] terms, long[] out) {
    long[] upTo = running;
    long magnitudes = 0;
    long sum = 0;
    upTo[heads[0]] = 0;
    for (int row = heads[0], end = heads[count]; row < end; row++) {
      magnitudes |= terms[row] + SMALL_TERM;
      sum += terms[row];
      upTo[row + 1] = sum;
    }
    for (int group = 0; group < count; group++) {
      out[group] = upTo[heads[group + 1]] - upTo[heads[group]];
    }
    return areSmall(magnitudes);
  }

  /** Returns each group's sum of values, or null if there are nulls or it might be no long. */
  long @Nullable [] sumsOf(ColumnVector values) {
    return !values.hasNulls() && trySums(values.longs(), sums) ? sums : null;
  }

  /** Returns a slot for each row of some groups, given one for each group. */
  int[] spread(int[] ofGroups, int from, int to) {
    for (int group = from; group < to; group++) {
      Arrays.fill(slots, heads[group], heads[group + 1], ofGroups[group]);
    }
    return slots;
  }

  int rowsOf(int group) {
    return heads[group + 1] - heads[group];
  }

  void countRows(long[] out) {
    for (int group = 0; group < count; group++) {
      out[group] = rowsOf(group);
    }
  }

  /** Gives each group the sum of its values, or null if it has none. */
  boolean trySums(ColumnVector values, ColumnVector results) {
    if (values.hasNulls()) {
      countValues(values, results);
    }
    return trySums(values.longs(), results.longs());
  }

  /** Does the same for averages of values in some unit. */
  boolean tryAverages(ColumnVector values, double unit, ColumnVector results) {
    long[] divisors = countValues(values, results);
    return trySums(values.longs(), sums) && tryDivide(sums, divisors, count, unit, results);
  }

  /** Turns sums into averages, and returns whether one division has rounded each correctly. */
  static boolean tryDivide(
      long[] sums, long[] counts, int size, double unit, ColumnVector results) {
    double[] averages = results.doubles();
    boolean exact = true;
    for (int i = 0; i < size; i++) {
      double divisor = unit * (double) counts[i];
      exact &= Math.abs(sums[i]) < EXACT_DOUBLES && divisor < (double) EXACT_DOUBLES;
      averages[i] = (double) sums[i] / divisor;
    }
    return exact;
  }

  /** Returns how many values each group has, and makes the result null where that is none. */
  long[] countValues(ColumnVector values, ColumnVector results) {
    if (!values.hasNulls()) {
      countRows(counts);
      return counts;
    }
    for (int row = heads[0]; row < heads[count]; row++) {
      sums[row] = values.isNull(row) ? 0 : 1;
    }
    var _ = trySums(sums, counts);
    for (int group = 0; group < count; group++) {
      if (counts[group] == 0) {
        results.setNull(group);
      }
    }
    return counts;
  }
}
