package dev.codeword.internal.vector;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.codec.ColumnCodec;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnType;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeySchema;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The vectors of some rows of a batch. */
public final class Frame extends FrameRows implements Vectors {

  private final KeySchema columns;
  private final int keyColumns;

  /** Room for the ends of a key's first column, if that is an integer and others follow. */
  private final int[] firstEnds;

  /** Where each column starts, and last where the rows end; good if its turn is this one. */
  private final int[][] bounds;

  private final long[] boundTurns;
  private final @Nullable ColumnVector[] skipping;
  private final Numbers[] numbers;

  /** The row that a caller's code is being shown. */
  public int position;

  /** Creates a frame of up to {@code lanes} rows, whose first columns are their key. */
  public Frame(KeySchema columns, int keyColumns, int lanes) {
    super(lanes);
    this.columns = columns;
    this.keyColumns = keyColumns;
    firstEnds = new int[keyColumns > 1 && columns.column(0).type().isInteger() ? lanes : 0];
    int count = columns.size();
    bounds = new int[count + 1][];
    boundTurns = new long[count + 1];
    skipping = new ColumnVector[count];
    numbers = new Numbers[count];
    Arrays.setAll(numbers, Numbers::new);
    fix(count, ends);
    fix(0, starts);
    fix(keyColumns, keyEnds);
  }

  private void fix(int column, int[] bound) {
    bounds[column] = bound;
    boundTurns[column] = Long.MAX_VALUE;
  }

  /** Returns the one byte that is a column's null; -1 if it has none. */
  public static int nullByte(Column column) {
    if (!column.isNullable()) {
      return -1;
    }
    return column.isNullsFirst() ? 0x00 : 0xFF;
  }

  /** Returns a vector for a column of numbers; the scale is for decimals. */
  public static ColumnVector vectorOf(Column column, int scale) {
    return column.type() == ColumnType.DECIMAL
        ? ColumnVector.ofDecimals(column, scale)
        : ColumnVector.of(column);
  }

  public int keyColumns() {
    return keyColumns;
  }

  @Override
  public Column column(int index) {
    return columns.column(index);
  }

  /** Returns a number that is different for each row at the {@link #position}. */
  public long rowNumber() {
    return turn * lanes + position;
  }

  @Override
  public MemorySegment segment(int column) {
    return segment();
  }

  @Override
  public int[] starts(int column) {
    return bound(column);
  }

  @Override
  public int[] ends(int column) {
    return bound(column + 1);
  }

  @Override
  public boolean adjoins(int column) {
    return true;
  }

  /** Returns where a column starts in each row, which is where the columns before it end. */
  public int[] bound(int column) {
    if (boundTurns[column] < turn) {
      locate(column);
    }
    return bounds[column];
  }

  private void locate(int column) {
    int known = column;
    while (boundTurns[known] < turn) {
      known--;
    }
    for (; known < column; known++) {
      ColumnVector vector = skipping[known];
      if (vector == null) {
        vector = ColumnVector.skipping(columns.column(known));
        skipping[known] = vector;
      }
      if (known > 0 || !tryLocateByCodes(vector)) {
        decode(known, vector);
      }
    }
  }

  /** An integer's first byte tells its length, so keys that all share it need not be read. */
  private boolean tryLocateByCodes(ColumnVector vector) {
    if (firstEnds.length == 0 || size == 0) {
      return false;
    }
    int length = ColumnCodec.decode(vector, 1, segment(), starts, keyEnds)[0] - starts[0];
    int signs = 0;
    for (int row = 0; row < size; row++) {
      firstEnds[row] = starts[row] + length;
      signs |= (sharedEnds[row] - starts[row] - 1) | (keyEnds[row] - firstEnds[row]);
    }
    if (signs >= 0) {
      bounds[1] = firstEnds;
      boundTurns[1] = turn;
    }
    return signs >= 0;
  }

  /** Fills a vector, which no other frame uses, with a column's values. */
  public void decode(int column, ColumnVector vector) {
    int[] limits = column < keyColumns ? keyEnds : ends;
    int[] found = ColumnCodec.decode(vector, size, segment(), bound(column), limits);
    if (boundTurns[column + 1] < turn) {
      bounds[column + 1] = found;
      boundTurns[column + 1] = turn;
    }
  }

  public boolean isNull(int column, int row) {
    return Bytes.getByte(segment(), bound(column)[row]) == nullByte(columns.column(column));
  }

  public boolean hasNullIn(int[] someColumns, int row) {
    for (int column : someColumns) {
      if (isNull(column, row)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public ColumnVector values(int column) {
    return numbers[column].of(this, turn);
  }

  @Override
  public @Nullable ColumnVector decimals(int column) {
    return numbers[column].decimalsOf(this, turn);
  }

  @Override
  public int scale(int column) {
    return numbers[column].scale();
  }
}
