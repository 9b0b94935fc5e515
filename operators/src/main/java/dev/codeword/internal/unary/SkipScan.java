package dev.codeword.internal.unary;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.column.Constant;
import dev.codeword.internal.column.Intervals;
import dev.codeword.internal.vector.Frame;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rows whose key columns lie in given intervals, and seeks over the others: the
 * multi-dimensional access method, MDAM.
 *
 * <p>The first column that is out of bounds tells the next key that can be in them: the columns
 * before it, and its next interval's start; or, with no interval left, the next value of those
 * before. A row whose code lies behind the column that decided is not looked at. Codes follow the
 * filter theorem, and the first row after a seek is compared with the last before it.
 */
public final class SkipScan implements BatchSource, Filter.Test {
  /** A seek costs as much as reading a block, so it waits for a gap to prove itself long. */
  private static final int ROWS_BEFORE_SEEK = 32;

  private final BatchSource input;
  private final Frame frame;
  private final int[] columns;
  private final Intervals[] intervals;

  /** The bytes of the last key on which its fate depended. */
  private int decidedBytes = Integer.MAX_VALUE;

  /** The index of the last row's first column that is out of bounds, or -1; and its place. */
  private int failed = -1;

  private int place;

  /** The rows in the gap that the last row lies in, up to {@link #ROWS_BEFORE_SEEK}. */
  private int gapRows;

  private SkipScan(BatchSource input, Frame frame, Map<Integer, Intervals> bounds) {
    this.input = input;
    this.frame = frame;
    columns = bounds.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    intervals = IntStream.of(columns).mapToObj(bounds::get).toArray(Intervals[]::new);
  }

  /** Returns the rows of an input within bounds on key columns, which are given by index. */
  public static BatchSource of(BatchSource input, Frame frame, Map<Integer, Intervals> bounds) {
    SkipScan scan = new SkipScan(input, frame, bounds);
    return new Filter(scan, frame, scan);
  }

  @Override
  public void test(boolean[] keep) {
    int[] starts = frame.starts();
    int[] sharedEnds = frame.sharedEnds();
    for (int row = 0; row < frame.size(); row++) {
      if (sharedEnds[row] - starts[row] < decidedBytes) {
        decide(row);
      }
      gapRows = Math.min(gapRows + 1, ROWS_BEFORE_SEEK);
      keep[row] = failed < 0;
    }
  }

  private void decide(int row) {
    int start = frame.starts()[row];
    decidedBytes = 0;
    for (int i = 0; i < columns.length; i++) {
      int from = frame.bound(columns[i])[row];
      int to = frame.bound(columns[i] + 1)[row];
      int found = intervals[i].place(frame.segment(), from, to - from);
      decidedBytes = to - start;
      if (found % 2 == 0) {
        boolean sameGap = failed == i && place == found && frame.sharedEnds()[row] >= from;
        gapRows = sameGap ? gapRows : 0;
        failed = i;
        place = found;
        return;
      }
    }
    failed = -1;
  }

  /** Reads on, while the frame still has the last rows of the batch before. */
  @Override
  public @Nullable Batch next() {
    if (failed < 0) {
      return input.next();
    }
    byte[] edge = intervals[failed].edgeAfter(place);
    if (edge == null && columns[failed] == 0) {
      input.close();
      return null;
    }
    if (gapRows < ROWS_BEFORE_SEEK || !input.canSeek()) {
      return input.next();
    }
    byte[] prefix = startOfLastKey(columns[failed]);
    byte[] target = edge == null ? Span.abovePrefix(prefix, prefix.length) : concat(prefix, edge);
    return target == null ? null : seekFrom(startOfLastKey(columns[failed] + 1), target);
  }

  private @Nullable Batch seekFrom(byte[] last, byte[] target) {
    input.seek(target);
    gapRows = 0;
    Batch rows = input.next();
    if (rows != null) {
      int shared = new Constant(last).sharedBytes(rows.segment, rows.offset(rows.from), 0);
      rows.setSharedBytes(rows.from, shared);
    }
    return rows;
  }

  private byte[] startOfLastKey(int keyColumns) {
    int start = frame.starts()[frame.size() - 1];
    int end = frame.bound(keyColumns)[frame.size() - 1];
    return frame.segment().asSlice(start, (long) end - start).toArray(ValueLayout.JAVA_BYTE);
  }

  private static byte[] concat(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  @Override
  public void close() {
    input.close();
  }
}
