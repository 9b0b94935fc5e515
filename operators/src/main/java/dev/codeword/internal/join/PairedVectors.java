package dev.codeword.internal.join;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.VectorSource;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnBatch;
import dev.codeword.key.ColumnVector;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that some pairs stand for, as columns that stay in the two frames. A column is decoded
 * there, once for each row however many partners that has, and then picked. The codes are the left
 * ones, by the filter theorem, and each further match of a row is a duplicate.
 */
final class PairedVectors implements Vectors {
  /** One column, and what has been picked of it; that is good if its turn is this one. */
  private static final class Picked {
    final Frame frame;
    final int column;

    /** The frame's row for each pair. */
    final int[] rows;

    int[] starts = {};
    int[] ends = {};
    long startsTurn;
    long endsTurn;
    long valuesTurn;
    int scale;

    /** Holds just the vector of values, which only a batch can size. */
    @Nullable ColumnBatch values;

    Picked(Frame frame, Pick pick, int[] rows) {
      this.frame = frame;
      column = pick.source();
      this.rows = rows;
    }
  }

  private final Frame left;
  private final Pairs pairs;
  private final int keyColumns;
  private final int leftColumns;
  private final Picked[] columns;
  private final int[] sharedEnds;

  /** The pairs that are shown. */
  private int first;

  private int size;
  private long turn;

  /** The rows of the left frame before this one have been passed, and shared no less than that. */
  private int passed;

  private int leastShared = Integer.MAX_VALUE;

  /** Creates the vectors of the whole left key or none of it, and then of both payloads. */
  PairedVectors(Frame left, Pairs pairs, List<Pick> key, JoinShape shape) {
    this.left = left;
    this.pairs = pairs;
    keyColumns = key.size();
    leftColumns = keyColumns + shape.leftPayload().size();
    columns =
        Stream.concat(
                Stream.concat(key.stream(), shape.leftPayload().stream())
                    .map(pick -> new Picked(left, pick, pairs.left)),
                shape.rightPayload().stream()
                    .map(pick -> new Picked(pairs.partners, pick, pairs.right)))
            .toArray(Picked[]::new);
    sharedEnds = new int[left.lanes()];
  }

  /** Goes to before the first of new pairs. */
  void restart() {
    first = 0;
    size = 0;
  }

  /** Shows the next pairs, and returns false if all have been shown. */
  boolean advance() {
    first += size;
    size = Math.min(lanes(), pairs.size - first);
    turn++;
    if (keyColumns > 0) {
      code();
    }
    return size > 0;
  }

  private void code() {
    int[] starts = left.starts();
    int[] keyEnds = left.keyEnds();
    int[] oldEnds = left.sharedEnds();
    for (int i = 0; i < size; i++) {
      int row = pairs.left[first + i];
      passUpTo(row);
      // A row that has been passed is a duplicate of itself.
      int shared = (passed > row ? keyEnds[row] : oldEnds[row]) - starts[row];
      sharedEnds[i] = starts[row] + Math.min(leastShared, shared);
      leastShared = Integer.MAX_VALUE;
      passed = row + 1;
    }
  }

  private void passUpTo(int row) {
    for (; passed < row; passed++) {
      leastShared = Math.min(leastShared, left.sharedEnds()[passed] - left.starts()[passed]);
    }
  }

  /** Passes the rest of the left frame, before that takes other rows. */
  void leaveFrame() {
    if (keyColumns > 0) {
      passUpTo(left.size());
    }
    passed = 0;
  }

  /** Returns -1 if a row stands for a left one alone, and so has no right bytes; else 0. */
  int lacksPartner(int row) {
    return pairs.right[first + row] >> 31;
  }

  @Override
  public boolean next(BatchSource input) {
    return ((VectorSource) input).nextVectors();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int lanes() {
    return left.lanes();
  }

  @Override
  public Column column(int index) {
    return columns[index].frame.column(columns[index].column);
  }

  @Override
  public MemorySegment segment(int column) {
    return columns[column].frame.segment();
  }

  @Override
  public int[] starts(int column) {
    Picked picked = columns[column];
    if (picked.startsTurn != turn) {
      picked.starts = pick(picked.frame.starts(picked.column), picked.rows, picked.starts);
      picked.startsTurn = turn;
    }
    return picked.starts;
  }

  @Override
  public int[] ends(int column) {
    Picked picked = columns[column];
    if (picked.endsTurn != turn) {
      picked.ends = pick(picked.frame.ends(picked.column), picked.rows, picked.ends);
      picked.endsTurn = turn;
    }
    return picked.ends;
  }

  private int[] pick(int[] places, int[] rows, int[] old) {
    int[] out = old.length == 0 ? new int[lanes()] : old;
    for (int i = 0, from = first; i < size; i++) {
      int row = rows[from + i];
      out[i] = row < 0 ? 0 : places[row];
    }
    return out;
  }

  @Override
  public boolean adjoins(int column) {
    return column != leftColumns && columns[column - 1].column + 1 == columns[column].column;
  }

  @Override
  public int[] sharedEnds() {
    return sharedEnds;
  }

  @Override
  public ColumnVector values(int column) {
    Picked picked = columns[column];
    return pick(column, picked.frame.values(picked.column));
  }

  @Override
  public @Nullable ColumnVector decimals(int column) {
    Picked picked = columns[column];
    ColumnVector all = picked.frame.decimals(picked.column);
    return all == null ? null : pick(column, all);
  }

  @Override
  public int scale(int column) {
    return columns[column].frame.scale(columns[column].column);
  }

  private ColumnVector pick(int column, ColumnVector all) {
    Picked picked = columns[column];
    int scale = picked.frame.scale(picked.column);
    if (picked.values == null || picked.scale != scale) {
      picked.values = ColumnBatch.of(Frame.vectorOf(all.column(), scale)).reset(lanes());
      picked.scale = scale;
    }
    ColumnVector out = picked.values.vectors().getFirst();
    if (picked.valuesTurn != turn) {
      picked.values.reset(size);
      pick(all, picked.rows, pairs.consecutive && column < leftColumns, out);
      picked.valuesTurn = turn;
    }
    return out;
  }

  private void pick(ColumnVector all, int[] rows, boolean consecutive, ColumnVector out) {
    switch (all.column().type()) {
      case FLOAT32 -> {
        for (int i = 0; i < size; i++) {
          out.floats()[i] = all.floats()[rows[first + i]];
        }
      }
      case FLOAT64 -> {
        for (int i = 0; i < size; i++) {
          out.doubles()[i] = all.doubles()[rows[first + i]];
        }
      }
      default -> {
        if (consecutive) {
          System.arraycopy(all.longs(), rows[first], out.longs(), 0, size);
        } else {
          pick(all.longs(), rows, out.longs());
        }
      }
    }
    for (int i = 0; all.hasNulls() && i < size; i++) {
      if (all.isNull(rows[first + i])) {
        out.setNull(i);
      }
    }
  }

  private void pick(long[] values, int[] rows, long[] out) {
    for (int i = 0, from = first, count = size; i < count; i++) {
      out[i] = values[rows[from + i]];
    }
  }
}
