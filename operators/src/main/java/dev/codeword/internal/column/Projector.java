package dev.codeword.internal.column;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.vector.Assembler;
import dev.codeword.internal.vector.Extents;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Piece;
import dev.codeword.memory.MemoryBudget;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Drops, moves and converts the columns of its input's rows, and cuts their codes to match. */
public final class Projector implements AutoCloseable {
  private final Projection projection;
  private final Frame frame;
  private final Cut coded;
  private final Cut restOfKey;
  private final Cut payload;

  /** Null if the rows stay where they are. */
  private final @Nullable Assembler output;

  private boolean started;
  private int firstRow;
  private int nextRow;

  public Projector(MemoryBudget budget, int lanes, Projection projection) {
    this.projection = projection;
    frame = Frames.of(projection.from(), lanes);
    List<Pick> key = projection.key();
    coded = new Cut(frame, key.subList(0, projection.codedColumns()));
    restOfKey = new Cut(frame, key.subList(projection.codedColumns(), key.size()));
    payload = new Cut(frame, projection.payload());
    List<Piece> pieces =
        Stream.of(coded, restOfKey, payload).flatMap(cut -> cut.pieces().stream()).toList();
    output = projection.isInPlace() ? null : new Assembler(budget, lanes, pieces);
  }

  /** Returns the next rows of an input, projected; or null at its end. */
  public @Nullable Batch next(BatchSource input) {
    Batch rows = output == null ? null : output.next();
    if (rows == null) {
      if (!frame.next(input)) {
        return null;
      }
      nextRow = 0;
      rows = output == null ? recut() : Objects.requireNonNull(measure(output).next());
    }
    firstRow = nextRow;
    nextRow += rows.size();
    return rows;
  }

  /** Projects the rows that the caller has put into the {@link #frame}, and that fit a batch. */
  public void projectAll(Extents target) {
    if (output == null) {
      int keyColumns = projection.key().size();
      int columns = keyColumns + projection.payload().size();
      target.set(frame.segment(), frame.starts(), frame.bound(keyColumns), frame.bound(columns));
    } else {
      measure(output).writeAll(target);
    }
  }

  /** Returns the rows as they are before. */
  public Frame frame() {
    return frame;
  }

  /** Returns whether the row at an index, from 0, of the last batch had new values in a prefix. */
  public boolean startedGroup(int index, int oldKeyColumns) {
    return frame.sharedEnds()[firstRow + index] < frame.bound(oldKeyColumns)[firstRow + index];
  }

  private Batch recut() {
    int keyColumns = projection.key().size();
    int[] starts = frame.starts();
    int[] sharedEnds = frame.sharedEnds();
    int[] codedEnds = frame.bound(projection.codedColumns());
    int[] keyEnds = frame.bound(keyColumns);
    int[] ends = frame.bound(keyColumns + projection.payload().size());
    Batch rows = frame.blank();
    for (int row = 0, size = frame.size(); row < size; row++) {
      int start = starts[row];
      int shared = Math.min(sharedEnds[row], codedEnds[row]) - start;
      rows.set(rows.from + row, start, keyEnds[row] - start, ends[row] - keyEnds[row], shared);
    }
    return rows;
  }

  private Assembler measure(Assembler rows) {
    coded.locate();
    restOfKey.locate();
    payload.locate();
    Arrays.fill(rows.keyLengths, 0, frame.size(), 0);
    Arrays.fill(rows.sharedBytes, 0, frame.size(), 0);
    coded.addCodes(rows.keyLengths, rows.sharedBytes);
    restOfKey.addLengths(rows.keyLengths);
    if (!started) {
      rows.sharedBytes[0] = 0;
      started = true;
    }
    rows.start(0, frame.size());
    return rows;
  }

  @Override
  public void close() {
    if (output != null) {
      output.close();
    }
  }
}
