package dev.codeword.internal.vector;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.PackedRows;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.codec.ColumnCodec;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnType;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeySchema;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The vectors of some rows of a batch. All positions are offsets in one {@link #segment()}. The
 * arrays keep the rows' first codes, whatever is done to the batch meanwhile.
 */
public final class Frame implements Vectors {

  private final KeySchema columns;
  private final int keyColumns;
  private final int lanes;
  private final Batch rows = new Batch(0);
  private final int[] starts;
  private final int[] keyEnds;
  private final int[] ends;
  private final int[] sharedEnds;

  /** Room for the ends of a key's first column, if that is an integer and others follow. */
  private final int[] firstEnds;

  /** Where each column starts, and last where the rows end; good if its turn is this one. */
  private final int[][] bounds;

  private final long[] boundTurns;
  private final @Nullable ColumnVector[] skipping;
  private final Numbers[] numbers;

  private long turn = 1;
  private int from;
  private int size;
  private int mostBytes = Integer.MAX_VALUE;
  private @Nullable Batch pending;

  /** Whether the ints of {@link #rows} are written. */
  private boolean described = true;

  /** The row that a caller's code is being shown. */
  public int position;

  /** Creates a frame of up to {@code lanes} rows, whose first columns are their key. */
  public Frame(KeySchema columns, int keyColumns, int lanes) {
    this.columns = columns;
    this.keyColumns = keyColumns;
    this.lanes = lanes;
    starts = new int[lanes];
    keyEnds = new int[lanes];
    ends = new int[lanes];
    sharedEnds = new int[lanes];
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

  /** Takes no more rows at a time than have so many bytes, but always one. */
  public void limitBytes(int bytes) {
    mostBytes = bytes;
  }

  @Override
  public boolean next(BatchSource input) {
    Batch batch = pending;
    if (batch == null || batch.size() == 0) {
      batch = mostBytes == Integer.MAX_VALUE ? input.nextOrPacked() : input.next();
    }
    pending = batch;
    if (batch == null) {
      size = 0;
      rows.segment = MemorySegment.NULL;
      return false;
    }
    take(batch);
    return true;
  }

  /** Takes rows off the front of a batch. */
  public void take(Batch batch) {
    int first = batch.from;
    int count = Math.min(lanes, batch.size());
    count = mostBytes == Integer.MAX_VALUE ? count : rowsWithinLimit(batch, count);
    MemorySegment packed = batch.packed;
    if (packed == null) {
      spread(batch, first, count);
    } else {
      PackedRows.spread(
          packed, batch.firstPacked + first, count, starts, keyEnds, ends, sharedEnds);
    }
    described = packed == null;
    rows.view(batch, first, first + count);
    batch.from += count;
    from = first;
    size = count;
    turn++;
  }

  /** Keeps only so many first rows, and gives the others back to the batch that they came from. */
  public void keep(int count, Batch source) {
    source.from -= size - count;
    size = count;
  }

  /** Gives the rows from one on back, and returns true, if more came with them from the input. */
  public boolean tryPostpone(int first) {
    Batch source = pending;
    if (source == null || source.size() == 0) {
      return false;
    }
    keep(first, source);
    return true;
  }

  private void spread(Batch batch, int first, int count) {
    for (int row = 0; row < count; row++) {
      int start = batch.offset(first + row);
      int keyEnd = start + batch.keyLength(first + row);
      starts[row] = start;
      keyEnds[row] = keyEnd;
      ends[row] = keyEnd + batch.payloadLength(first + row);
      sharedEnds[row] = start + batch.sharedBytes(first + row);
    }
  }

  private int rowsWithinLimit(Batch batch, int most) {
    long bytes = batch.rowLength(batch.from);
    int count = 1;
    while (count < most && (bytes += batch.rowLength(batch.from + count)) <= mostBytes) {
      count++;
    }
    return count;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int lanes() {
    return lanes;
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

  /** Returns the rows as a batch, whose ints an operator may change in order to hand it on. */
  public Batch batch() {
    for (int row = 0; !described && row < size; row++) {
      describe(row, from + row, sharedEnds[row] - starts[row]);
    }
    return blank();
  }

  /** Writes a row's ints to a place in the batch. */
  public void describe(int row, int place, int sharedBytes) {
    rows.set(place, starts[row], keyEnds[row] - starts[row], ends[row] - keyEnds[row], sharedBytes);
  }

  /** Returns that batch for an operator that writes the ints of all rows that it hands on. */
  public Batch blank() {
    described = true;
    rows.from = from;
    rows.to = from + size;
    return rows;
  }

  public MemorySegment segment() {
    return rows.segment;
  }

  @Override
  public MemorySegment segment(int column) {
    return rows.segment;
  }

  public int[] starts() {
    return starts;
  }

  @Override
  public int[] starts(int column) {
    return bound(column);
  }

  public int[] keyEnds() {
    return keyEnds;
  }

  public int[] ends() {
    return ends;
  }

  @Override
  public int[] ends(int column) {
    return bound(column + 1);
  }

  @Override
  public boolean adjoins(int column) {
    return true;
  }

  @Override
  public int[] sharedEnds() {
    return sharedEnds;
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
    int length = ColumnCodec.decode(vector, 1, rows.segment, starts, keyEnds)[0] - starts[0];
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
    int[] found = ColumnCodec.decode(vector, size, rows.segment, bound(column), limits);
    if (boundTurns[column + 1] < turn) {
      bounds[column + 1] = found;
      boundTurns[column + 1] = turn;
    }
  }

  public boolean isNull(int column, int row) {
    return Bytes.getByte(rows.segment, bound(column)[row]) == nullByte(columns.column(column));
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
