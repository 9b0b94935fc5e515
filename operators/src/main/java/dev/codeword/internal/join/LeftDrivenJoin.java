package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Frames;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.stream.Gap;
import dev.codeword.internal.stream.Operator;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.VectorSource;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.row.Row;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An inner, left outer, semi or anti join, however it finds partners. The result has the left key.
 * Left rows keep their codes by the filter theorem, and each further match of one is a duplicate.
 *
 * <p>It works on lists of pairs. A semi or anti join drops rows in place. The others copy the
 * columns that they keep, unless the join is inner and its reader takes them as vectors.
 */
public final class LeftDrivenJoin extends Operator implements VectorSource {
  private final Execution execution;
  private final BatchSource input;
  private final InnerInput partners;
  private final JoinShape shape;
  private final Frame left;
  private final Row leftRow;
  private final PairedVectors paired;
  private final JoinedRows output;
  private final boolean[] matched;
  private final Gap gap = new Gap();

  /** The first row of the left frame that may have more partners. */
  private int next;

  /** Creates the join, whose result has the whole left key, or none if nobody needs it. */
  public LeftDrivenJoin(
      Execution execution, BatchSource input, InnerInput partners, List<Pick> key) {
    this.execution = execution;
    this.input = own(input);
    this.partners = own(partners);
    shape = partners.shape;
    left = Frames.of(shape.left(), execution.lanes());
    leftRow = Frames.row(shape.left(), left);
    paired = new PairedVectors(left, partners.pairs, key, shape);
    output = own(new JoinedRows(execution.budget(), shape, key, paired));
    matched = new boolean[left.lanes()];
  }

  @Override
  public @Nullable Batch next() {
    if (shape.type().filters()) {
      Batch kept = null;
      while (kept == null && nextPairs()) {
        kept = filter(partners.pairs);
      }
      return kept;
    }
    Batch rows = output.next();
    if (rows == null && nextVectors()) {
      output.start();
      rows = output.next();
    }
    return rows;
  }

  @Override
  public @Nullable Vectors vectors() {
    return shape.type() == JoinType.INNER ? paired : null;
  }

  @Override
  public boolean nextVectors() {
    while (!paired.advance()) {
      if (!nextPairs()) {
        return false;
      }
      paired.restart();
    }
    return true;
  }

  private boolean nextPairs() {
    if (next == left.size() && !nextFrame()) {
      return false;
    }
    execution.checkCancelled();
    int from = next;
    next = partners.pair(left, from);
    partners.comparisons.flush();
    Pairs pairs = partners.pairs;
    if (shape.residual() != null) {
      applyResidual(pairs, shape.residual());
    }
    if (shape.type() == JoinType.LEFT_OUTER) {
      markMatched(pairs);
      pairs.addUnmatched(matched, from, next);
    }
    return true;
  }

  private boolean nextFrame() {
    paired.leaveFrame();
    next = 0;
    Arrays.fill(matched, false);
    return (shape.type().keepsUnmatchedLeft() || !partners.isExhausted()) && left.next(input);
  }

  private void applyResidual(Pairs pairs, BiPredicate<Row, Row> residual) {
    boolean needsOne = shape.type().filters();
    int kept = 0;
    for (int i = 0; i < pairs.size; i++) {
      int row = pairs.left[i];
      left.position = row;
      pairs.partners.position = pairs.right[i];
      if (!(needsOne && matched[row]) && residual.test(leftRow, pairs.partner)) {
        matched[row] = true;
        pairs.left[kept] = row;
        pairs.right[kept++] = pairs.right[i];
      }
    }
    pairs.consecutive &= kept == pairs.size;
    pairs.size = kept;
  }

  private void markMatched(Pairs pairs) {
    for (int i = 0; i < pairs.size; i++) {
      matched[pairs.left[i]] = true;
    }
  }

  private @Nullable Batch filter(Pairs pairs) {
    markMatched(pairs);
    if (next < left.size() && matched[next]) {
      partners.leaveRow();
      next++;
    }
    if (next < left.size()) {
      return null;
    }
    for (int row = 0; shape.type() == JoinType.ANTI && row < left.size(); row++) {
      matched[row] = !matched[row];
    }
    Batch kept = gap.retain(left, matched);
    return kept.size() > 0 ? kept : null;
  }
}
