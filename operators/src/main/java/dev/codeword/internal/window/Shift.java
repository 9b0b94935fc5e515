package dev.codeword.internal.window;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Cut;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.column.Selection;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.spool.RowQueue;
import dev.codeword.internal.stream.Operator;
import dev.codeword.internal.stream.Output;
import dev.codeword.internal.vector.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds the value that a column has so many rows earlier or later in the partition, or else null.
 * Keys and codes stay as they are.
 *
 * <p>Only rows whose value lies in another frame go one by one, by way of a queue. Looking back,
 * values wait there; looking ahead, rows do.
 */
public final class Shift extends Operator {
  private final BatchSource input;
  private final Frame frame;
  private final int partitionColumns;
  private final long distance;
  private final boolean ahead;
  private final Cut kept;
  private final Cut value;
  private final byte[] none;
  private final RowQueue waiting;
  private final Output output;
  private final NearShift near;
  private int row;
  private boolean ended;

  /** Creates the operator for the row {@code offset} rows on, which is not 0. */
  public Shift(
      Execution execution,
      BatchSource input,
      Frame frame,
      List<Pick> columns,
      Pick shifted,
      int partitionColumns,
      long offset) {

    this.input = own(input);
    this.frame = frame;
    this.partitionColumns = partitionColumns;
    distance = Math.abs(offset);
    ahead = offset > 0;
    kept = new Cut(frame, columns);
    value = new Cut(frame, List.of(shifted));
    none = Selection.nulls(List.of(shifted));
    waiting = own(new RowQueue(execution, distance));
    output = own(new Output(execution.budget()));
    near = own(new NearShift(execution.budget(), frame, partitionColumns, kept, value, none));
  }

  @Override
  public @Nullable Batch next() {
    Batch rows = near.next();
    if (rows != null) {
      return rows;
    }
    output.clear();
    while (!output.isFull() && step()) {
      if (row == distance && frame.size() > 2 * distance) {
        shiftNear((int) distance);
        rows = output.batchOrNull();
        return rows == null ? near.next() : rows;
      }
    }
    return output.batchOrNull();
  }

  /** Leaves most of the frame to {@link #near}, once nothing from earlier frames is waiting. */
  private void shiftNear(int rows) {
    int last = frame.size() - rows;
    if (ahead) {
      near.start(rows - (int) waiting.size(), last, rows);
    } else {
      near.start(rows, frame.size(), -rows);
    }
    waiting.clear();
    for (row = last; !ahead && row < frame.size(); ) {
      if (startsPartition()) {
        waiting.clear();
      }
      keepValue();
    }
  }

  private boolean startsPartition() {
    return frame.sharedEnds()[row] < frame.bound(partitionColumns)[row];
  }

  /** Writes one row or none, and returns false if none will follow. */
  private boolean step() {
    if (row == frame.size() && !ended) {
      row = 0;
      ended = !frame.next(input);
      if (!ended) {
        kept.locate();
        value.locate();
      }
    }
    boolean boundary = ended || startsPartition();
    if (ahead && boundary && waiting.size() > 0) {
      beginOldest(none.length).append(none, none.length);
    } else if (ended) {
      return false;
    } else if (ahead) {
      lookAhead();
    } else {
      lookBack(boundary);
    }
    return true;
  }

  private void lookAhead() {
    if (waiting.size() == distance) {
      int length = value.length(row);
      int at = beginOldest(length).skip(length);
      value.write(row, output.segment(), at);
    }
    int at = waiting.add(keyLength(), kept.length(row) - keyLength(), sharedBytes());
    kept.write(row++, waiting.segment(), at);
  }

  private Output beginOldest(int valueLength) {
    Batch oldest = waiting.remove();
    int at = oldest.from - 1;
    return output
        .begin(oldest.keyLength(at), oldest.payloadLength(at) + valueLength, oldest.sharedBytes(at))
        .append(oldest.segment, oldest.offset(at), oldest.rowLength(at));
  }

  private void lookBack(boolean startsPartition) {
    if (startsPartition) {
      waiting.clear();
    }
    if (waiting.size() == distance) {
      Batch oldest = waiting.remove();
      int length = oldest.rowLength(oldest.from - 1);
      beginCurrent(length).append(oldest.segment, oldest.offset(oldest.from - 1), length);
    } else {
      beginCurrent(none.length).append(none, none.length);
    }
    keepValue();
  }

  private void keepValue() {
    int at = waiting.add(0, value.length(row), 0);
    value.write(row++, waiting.segment(), at);
  }

  private Output beginCurrent(int valueLength) {
    int length = kept.length(row);
    output.begin(keyLength(), length - keyLength() + valueLength, sharedBytes());
    kept.write(row, output.segment(), output.skip(length));
    return output;
  }

  private int keyLength() {
    return frame.keyEnds()[row] - frame.starts()[row];
  }

  private int sharedBytes() {
    return frame.sharedEnds()[row] - frame.starts()[row];
  }
}
