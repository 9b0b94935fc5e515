package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Cut;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.stream.Replay;
import dev.codeword.internal.stream.Scratch;
import dev.codeword.internal.vector.Frame;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The build input of a hash join, read into a table when the first left row asks for it. A frame's
 * keys are hashed together, and a left row whose code lies behind the join columns is not looked up
 * again.
 */
public final class HashInput extends InnerInput {
  private final BatchSource right;
  private final List<Pick> leftKey;
  private final List<Pick> rightKey;

  /** The left columns up to the last that is joined on. Of a payload, no row shares so many. */
  private final int reach;

  private final HashTable table;
  private final Scratch probe;

  /** The left rows that are looked up, with their tags; and the next of them. */
  private final int[] heads;

  private final long[] tags;
  private int nextHead;

  /** Null until the table is built. */
  private @Nullable Cut leftColumns;

  /** Creates the partners for join columns that both sides pick in the same encoding. */
  public HashInput(
      Execution execution,
      BatchSource right,
      JoinShape shape,
      List<Pick> leftKey,
      List<Pick> rightKey) {
    super(execution, shape);
    this.right = resources.add(right);
    this.leftKey = leftKey;
    this.rightKey = rightKey;
    reach = IntStream.of(Pick.sources(leftKey)).max().orElseThrow() + 1;
    probe = resources.add(new Scratch(execution.budget()));
    table = resources.add(new HashTable(execution.budget(), comparisons));
    heads = new int[execution.lanes() + 1];
    tags = new long[execution.lanes()];
  }

  @Override
  Replay find(Batch left, int row) {
    throw new AssertionError("a hash join does not keep the inner order");
  }

  @Override
  int pair(Frame left, int from) {
    if (leftColumns == null) {
      build();
      leftColumns = new Cut(left, leftKey);
    }
    if (from == 0 && !isWithinRow()) {
      tag(left, leftColumns);
    }
    return super.pair(left, from);
  }

  private void tag(Frame left, Cut columns) {
    columns.locate();
    int count = left.findHeads(reach, heads);
    for (int head = 0; head < count; head++) {
      int length = take(columns, heads[head]);
      tags[head] = table.tag(probe.segment(), length);
    }
    table.touch(tags, count);
    nextHead = 0;
  }

  /** Copies a row's join columns to the probe, and returns their length. */
  private int take(Cut columns, int row) {
    int length = columns.length(row);
    columns.write(row, probe.roomFor(length), 0);
    return length;
  }

  @Override
  Replay partnersOf(Frame left, int row) {
    if (row == heads[nextHead]) {
      var _ = take(Objects.requireNonNull(leftColumns), row);
      table.find(tags[nextHead++], probe.segment());
    }
    return table.rewind();
  }

  /** Leaves out the rows with a null that matches nothing, so that no left one has to be tested. */
  private void build() {
    Frame frame = pairs.partners;
    Cut columns = new Cut(frame, rightKey);
    int[] strict = Pick.sources(shape.rightStrict());
    while (frame.next(right)) {
      columns.locate();
      Batch rows = frame.batch();
      for (int row = 0; row < frame.size(); row++) {
        if (!frame.hasNullIn(strict, row)) {
          int length = take(columns, row);
          table.add(probe.segment(), length, rows, rows.from + row);
        }
      }
    }
    right.close();
    table.seal();
  }

  @Override
  boolean isExhausted() {
    return leftColumns != null && table.isEmpty();
  }
}
