package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.stream.Comparisons;
import dev.codeword.internal.stream.Gap;
import dev.codeword.internal.stream.Lookahead;
import dev.codeword.internal.stream.Operator;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * A set operation, as a two-way merge that pairs equal keys one to one and keeps some of its
 * winners. Their codes are the merge's, carried over the dropped rows by the filter theorem. Where
 * only left rows are kept, they stay where they are.
 */
public final class SetMerge extends Operator {
  /** Which rows to keep. A pair is kept as its left row. */
  public enum Keep {
    /** Every row; nothing pairs. */
    EVERYTHING,
    PAIRS_AND_SINGLES,
    PAIRS,
    LEFT_SINGLES
  }

  private final Lookahead left;
  private final Lookahead right;
  private final BatchBuilder output;
  private final Comparisons comparisons;
  private final Gap gap = new Gap();
  private final Batch kept = new Batch(0);
  private final boolean pairs;
  private final boolean keepsLeft;

  private final boolean keepsRight;

  public SetMerge(
      MemoryBudget budget,
      BatchSource left,
      BatchSource right,
      Keep keep,
      @Nullable Statistics statistics) {
    this.left = own(new Lookahead(left));
    this.right = own(new Lookahead(right));
    output = own(new BatchBuilder(budget));
    comparisons = own(new Comparisons(statistics));
    pairs = keep != Keep.EVERYTHING;
    keepsLeft = keep != Keep.PAIRS;
    keepsRight = keepsLeft && keep != Keep.LEFT_SINGLES;
  }

  @Override
  public @Nullable Batch next() {
    Batch rows = keepsRight ? mergeBoth() : filterLeft();
    comparisons.flush();
    return rows;
  }

  private @Nullable Batch filterLeft() {
    for (Batch a; (a = left.rows()) != null; ) {
      kept.view(a, a.from, a.from);
      while (a.from < a.to) {
        Batch b = right.rows();
        if (b != null) {
          filter(a, b);
        } else if (keepsLeft) {
          pass(a, true);
        } else {
          return kept.size() > 0 ? kept : null;
        }
      }
      if (kept.size() > 0) {
        return kept;
      }
    }
    return null;
  }

  private void filter(Batch a, Batch b) {
    while (a.from < a.to && b.from < b.to) {
      int order = comparisons.match(a, a.from, a.keyLength(a.from), b, b.from, b.keyLength(b.from));
      if (order > 0) {
        gap.pass(b.sharedBytes(b.from++));
      } else {
        pass(a, (order < 0) == keepsLeft);
        b.from += order == 0 ? 1 : 0;
      }
    }
  }

  /** Consumes a left row, and moves it up to the others if it is to be kept. */
  private void pass(Batch a, boolean keep) {
    int row = a.from++;
    gap.pass(a.sharedBytes(row));
    if (keep) {
      int length = a.keyLength(row);
      kept.set(kept.to++, a.offset(row), length, a.payloadLength(row), gap.keep(length));
    }
  }

  private @Nullable Batch mergeBoth() {
    output.clear();
    for (boolean more = true; more; ) {
      Batch a = left.rows();
      Batch b = right.rows();
      if (a != null && b != null) {
        more = merge(a, b);
      } else {
        Batch rest = a == null ? b : a;
        more = rest != null && output.addWhileRoom(rest);
      }
    }
    return output.batchOrNull();
  }

  /** Merges until a batch is used up, and returns false if the output is full before. */
  private boolean merge(Batch a, Batch b) {
    while (a.from < a.to && b.from < b.to) {
      if (!hasRoomFor(a) || !hasRoomFor(b)) {
        return false;
      }
      int length = b.keyLength(b.from);
      int order = comparisons.match(a, a.from, a.keyLength(a.from), b, b.from, length);
      Batch winner = order > 0 ? b : a;
      output.add(winner, winner.from++);
      if (order == 0) {
        b.setSharedBytes(b.from, length);
        b.from += pairs ? 1 : 0;
      }
    }
    return true;
  }

  private boolean hasRoomFor(Batch batch) {
    return output.hasRoomFor(batch.rowLength(batch.from));
  }
}
