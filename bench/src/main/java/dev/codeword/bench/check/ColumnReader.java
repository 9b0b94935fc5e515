package dev.codeword.bench.check;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowBatch;
import dev.codeword.key.ColumnBatch;
import dev.codeword.key.ColumnVector;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * The consumer of timed output that comes as columns. It folds every value into a checksum that
 * depends on the order of the rows, and not on where batches end.
 */
public final class ColumnReader {
  private static final int ROTATION = 7;

  private final long[] numbers;
  private final CRC32C[] strings;
  private long rows;

  public ColumnReader(int columns) {
    numbers = new long[columns];
    strings = Stream.generate(CRC32C::new).limit(columns).toArray(CRC32C[]::new);
  }

  /** Decodes and reads all rows of a cursor, closes it, and returns their digest. */
  public static Digest drain(Cursor cursor, ColumnBatch batch) {
    try (cursor) {
      return read(cursor, batch);
    }
  }

  /** Does the same, and leaves the cursor open. */
  public static Digest read(Cursor cursor, ColumnBatch batch) {
    ColumnReader reader = new ColumnReader(batch.vectors().size());
    for (RowBatch rows; (rows = cursor.nextBatch()) != null; ) {
      reader.read(rows.decode(batch));
    }
    return reader.digest();
  }

  public void read(ColumnBatch batch) {
    rows += batch.size();
    for (int i = 0; i < numbers.length; i++) {
      ColumnVector vector = batch.vectors().get(i);
      numbers[i] =
          switch (vector.column().type()) {
            case TEXT, BYTES -> {
              strings[i].update(vector.bytes(), 0, vector.offsets()[batch.size()]);
              yield fold(numbers[i], vector.offsets(), batch.size());
            }
            case FLOAT64 -> fold(numbers[i], vector.doubles(), batch.size());
            default -> fold(numbers[i], vector.longs(), batch.size());
          };
    }
  }

  /** Folds the first values of an array into a checksum. */
  public static long fold(long before, long[] values, int count) {
    long sum = before;
    for (int i = 0; i < count; i++) {
      sum = Long.rotateLeft(sum, ROTATION) + values[i];
    }
    return sum;
  }

  public static long fold(long before, double[] values, int count) {
    long sum = before;
    for (int i = 0; i < count; i++) {
      sum = Long.rotateLeft(sum, ROTATION) + Double.doubleToRawLongBits(values[i]);
    }
    return sum;
  }

  private static long fold(long before, int[] offsets, int count) {
    long sum = before;
    for (int i = 0; i < count; i++) {
      sum = Long.rotateLeft(sum, ROTATION) + offsets[i + 1] - offsets[i];
    }
    return sum;
  }

  public Digest digest() {
    long sequence = 0;
    for (int i = 0; i < numbers.length; i++) {
      sequence = Reader.mix(sequence + numbers[i]) + strings[i].getValue();
    }
    return new Digest(rows, 0, sequence, 0);
  }

  /** Returns the digest of one column of numbers that folded to this. */
  public static Digest ofNumbers(long rows, long folded) {
    return new Digest(rows, 0, Reader.mix(folded), 0);
  }
}
