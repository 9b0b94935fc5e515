package dev.codeword.query;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.collapse.Distinct;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.join.SetMerge;
import dev.codeword.internal.join.SetMerge.Keep;
import dev.codeword.internal.stream.Inputs;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * SQL's set operations on the keys of two sorted cursors, which need no schema. Each constant says
 * how often it gives a key that the left input has m times and the right input n times.
 *
 * {@snippet :
 * try (Cursor both = SetOperation.INTERSECT.of(budget, first.finish(), second.finish())) {
 *   while (both.next()) {
 *     use(both.key());
 *   }
 * }
 * }
 *
 * <p>Payloads take no part, and stay with their rows. Equal keys pair off in order, and a pair is
 * given as its left row. An input is read only as far as it can still affect the result.
 */
public enum SetOperation {
  /** Once if m + n is not 0. */
  UNION(Keep.PAIRS_AND_SINGLES, true),
  /** m + n times, the left rows first. */
  UNION_ALL(Keep.EVERYTHING, false),
  /** Once if neither m nor n is 0. */
  INTERSECT(Keep.PAIRS, true),
  /** The lesser of m and n times. */
  INTERSECT_ALL(Keep.PAIRS, false),
  /** Once if n is 0 and m is not. */
  EXCEPT(Keep.LEFT_SINGLES, true),
  /** m - n times, if that is positive. */
  EXCEPT_ALL(Keep.LEFT_SINGLES, false);

  private final Keep keep;
  private final boolean distinct;

  SetOperation(Keep keep, boolean distinct) {
    this.keep = keep;
    this.distinct = distinct;
  }

  /**
   * Returns the result, which takes over both inputs. They must not have stepped yet.
   *
   * @param budget pays for about 20 KiB, or the longest row
   */
  public Cursor of(MemoryBudget budget, Cursor left, Cursor right) {
    return open(budget, left, right, null);
  }

  /** Does as {@link #of(MemoryBudget, Cursor, Cursor)}, and counts its comparisons. */
  public Cursor of(MemoryBudget budget, Cursor left, Cursor right, Statistics statistics) {
    return open(budget, left, right, Objects.requireNonNull(statistics));
  }

  private Cursor open(
      MemoryBudget budget, Cursor left, Cursor right, @Nullable Statistics statistics) {
    List<BatchSource> inputs = Inputs.of(budget, left, right);
    return Cursors.wrap(merge(budget, inputs.get(0), inputs.get(1), statistics));
  }

  BatchSource merge(
      MemoryBudget budget, BatchSource left, BatchSource right, @Nullable Statistics statistics) {
    return distinct
        ? new SetMerge(budget, new Distinct(left), new Distinct(right), keep, statistics)
        : new SetMerge(budget, left, right, keep, statistics);
  }
}
