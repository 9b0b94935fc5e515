package dev.codeword.key;

import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.batch.Batch;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Rows as columns: the key's, and then the payload's. Columns go into any {@code RowSink} and come
 * out of any {@code Cursor} a batch at a time, in one tight loop each.
 *
 * {@snippet :
 * ColumnVector ids = ColumnVector.of(Column.int64("id"));
 * ColumnBatch batch = ColumnBatch.of(ids);
 * batch.reset(values.length);
 * ids.copyFrom(values, 0);
 * sorter.add(batch);
 * }
 *
 * <p>The key and the payload each have the bytes that a {@link KeyEncoder} gives for their columns.
 * Decoding reads no further than the batch's columns go, so it may leave out the last ones.
 *
 * <p>A batch is for one thread. It lies on the heap, outside any budget, and grows to the most rows
 * that it has held. About a thousand at a time stay in the cache.
 */
public final class ColumnBatch {
  /** Room behind each row for the overrun of its last store. */
  private static final int GAP_BYTES = Long.BYTES;

  private final List<ColumnVector> columns;
  private final int keyColumns;
  private final boolean hasStrings;
  private final ValueRuns runs = new ValueRuns();
  private int size;
  private byte[] encoded = {};
  private int[] starts = {};
  private int[] ends = {};

  /** After decoding, where the bytes end that each key shares with the one before. */
  private int[] sharedEnds = {};

  private int[] sharedColumns = {};
  private boolean decoded;

  private ColumnBatch(List<ColumnVector> key, List<ColumnVector> payload) {
    columns = Stream.concat(key.stream(), payload.stream()).toList();
    keyColumns = key.size();
    hasStrings = columns.stream().anyMatch(ColumnVector::holdsStrings);
    if (new HashSet<>(columns).size() < columns.size()) {
      throw new IllegalArgumentException(
          "a vector stands twice in a batch; create one for each place");
    }
    for (int i = 0; i < columns.size() - 1; i++) {
      if (columns.get(i).form == ColumnVector.Form.RAW && i != keyColumns - 1) {
        throw new IllegalArgumentException(
            "raw bytes do not say where they end, so they must come last in a key or a payload");
      }
    }
  }

  /** Returns an empty batch of keys without payloads. */
  public static ColumnBatch of(ColumnVector... key) {
    return of(List.of(key), List.of());
  }

  /**
   * Returns an empty batch. Several batches may have a vector in common, which then holds the
   * values of the one that was filled last.
   *
   * @throws IllegalArgumentException if a vector stands twice, or a raw one is not last in its list
   */
  public static ColumnBatch of(List<ColumnVector> key, List<ColumnVector> payload) {
    return new ColumnBatch(List.copyOf(key), List.copyOf(payload));
  }

  /** Returns the vectors of the key and then those of the payload, unmodifiable. */
  public List<ColumnVector> vectors() {
    return columns;
  }

  /** Returns the number of rows. */
  public int size() {
    return size;
  }

  /**
   * Starts a batch of so many rows, without nulls, for the caller to fill each vector. Ask the
   * vectors for their arrays afterwards.
   */
  public ColumnBatch reset(int rows) {
    if (rows < 0 || rows > KeyBuffer.MAX_ARRAY_LENGTH / 2) {
      throw new IllegalArgumentException("a batch cannot have " + rows + " rows");
    }
    if (rows > starts.length) {
      starts = new int[rows];
      ends = new int[rows];
      sharedEnds = new int[rows];
    }
    for (int i = 0; i < columns.size(); i++) {
      columns.get(i).reset(rows);
    }
    size = rows;
    decoded = false;
    return this;
  }

  /**
   * Returns the codes of decoded rows: for each, how many of this batch's leading key columns equal
   * those of the row before. A cursor's first row shares none, and raw bytes never count. The array
   * is borrowed until the batch is used again.
   *
   * @throws IllegalStateException if the rows were not decoded from a cursor's
   */
  public int[] sharedColumns() {
    if (!decoded) {
      throw new IllegalStateException("only rows that were decoded from a cursor have codes");
    }
    if (sharedColumns.length < size) {
      sharedColumns = new int[starts.length];
    }
    Arrays.fill(sharedColumns, 0, size, 0);
    for (ColumnVector column : columns.subList(0, keyColumns)) {
      for (int row = 0; row < size && column.form != ColumnVector.Form.RAW; row++) {
        sharedColumns[row] += (column.ends[row] - sharedEnds[row] - 1) >>> 31;
      }
    }
    return sharedColumns;
  }

  /** Gives each row room for its longest possible form, so that one pass writes each column. */
  ArrayRows encode() {
    decoded = false;
    int[] room = ends;
    Arrays.fill(room, 0, hasStrings ? size : 0, 0);
    long each = GAP_BYTES;
    for (int i = 0; i < columns.size(); i++) {
      each += VectorEncoder.measure(columns.get(i), size, room);
    }
    long bytes = hasStrings ? placeRows(each, room) : placeRows(each);
    encoded = ColumnVector.withRoom(encoded, bytes);
    int[] at = starts;
    for (int i = 0; i < columns.size(); i++) {
      VectorEncoder.write(columns.get(i), size, encoded, at);
      at = columns.get(i).ends;
    }
    int[] keyEnds = keyColumns == 0 ? starts : columns.get(keyColumns - 1).ends;
    return new ArrayRows(encoded, starts, keyEnds, at, size);
  }

  /** Finds the starts of rows that each get so much room and some more, and returns their end. */
  private long placeRows(long each, int[] more) {
    long bytes = 0;
    for (int row = 0; row < size; row++) {
      starts[row] = (int) bytes;
      bytes += each + more[row];
    }
    return bytes;
  }

  private long placeRows(long each) {
    for (int row = 0, step = (int) each; row < size; row++) {
      starts[row] = row * step;
    }
    return size * each;
  }

  void decode(Batch rows) {
    reset(rows.size());
    findKeys(rows, size, starts, ends, sharedEnds);
    int repeating = 0;
    while (repeating < keyColumns
        && runs.tryDecode(
            columns.get(repeating), rows.segment, startsOf(repeating), ends, sharedEnds)) {
      repeating++;
    }
    decode(rows.segment, repeating, keyColumns);
    if (keyColumns < columns.size()) {
      for (int row = 0; row < size; row++) {
        starts[row] = ends[row];
        ends[row] += rows.payloadLength(rows.from + row);
      }
      decode(rows.segment, keyColumns, columns.size());
    }
    decoded = true;
  }

  private static void findKeys(Batch rows, int size, int[] starts, int[] ends, int[] sharedEnds) {
    for (int row = 0, place = rows.from; row < size; row++, place++) {
      int offset = rows.offset(place);
      int end = offset + rows.keyLength(place);
      int sharedEnd = offset + rows.sharedBytes(place);
      starts[row] = offset;
      ends[row] = end;
      sharedEnds[row] = sharedEnd;
    }
  }

  private void decode(MemorySegment segment, int from, int to) {
    for (int i = from; i < to; i++) {
      columns.get(i).decoder.read(segment, size, startsOf(i), ends);
    }
  }

  private int[] startsOf(int column) {
    return column == 0 || column == keyColumns ? starts : columns.get(column - 1).ends;
  }
}
