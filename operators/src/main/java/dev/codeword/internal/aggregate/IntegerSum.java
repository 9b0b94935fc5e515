package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnType;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeyEncoder;
import java.lang.foreign.MemorySegment;

/**
 * The sum or average of integers, which is {@code wraps * 2^64 + low} with a signed low part. So
 * the order of the rows does not matter, and a sum overflows only if its result does.
 *
 * <pre>
 * record  | count:8 | low:8 | wraps:8 |
 * </pre>
 */
public final class IntegerSum extends Fold implements Totalling {
  private static final int LOW = Long.BYTES;
  private static final int WRAPS = 2 * Long.BYTES;

  private final int index;
  private final Column column;
  private final boolean average;

  private final boolean unsigned;

  public IntegerSum(int index, Column column, boolean average) {
    this.index = index;
    this.column = column;
    this.average = average;
    unsigned = column.type() == ColumnType.UINT64;
  }

  @Override
  int width() {
    return 3 * Long.BYTES;
  }

  @Override
  void add(Vectors rows, int[] slots, int from, int to) {
    ColumnVector vector = rows.values(index);
    long[] values = vector.longs();
    addEach(values, slots, from, to);
    Count.discountNulls(records(), field, vector, slots, from, to);
    // An unsigned value from 2^63 on has added 2^64 too little.
    for (int row = from; unsigned && row < to; row++) {
      Count.increase(records(), slots[row] + field + WRAPS, values[row] >>> 63);
    }
  }

  private void addEach(long[] values, int[] slots, int from, int to) {
    MemorySegment records = records();
    for (int row = from; row < to; row++) {
      add(records, slots[row] + field, values[row], 1);
    }
  }

  @Override
  void addAll(Vectors rows, int from, int to) {
    ColumnVector values = rows.values(index);
    long sum = Stretches.sum(values.longs(), from, to);
    if (unsigned || values.hasNulls() || sum == Stretches.TOO_LARGE) {
      super.addAll(rows, from, to);
    } else {
      add(records(), field, sum, to - from);
    }
  }

  @Override
  void addStretches(Vectors rows, Stretches stretches, int[] slots, int from, int to) {
    long[] sums = unsigned ? null : stretches.sumsOf(rows.values(index));
    if (sums == null) {
      super.addStretches(rows, stretches, slots, from, to);
      return;
    }
    MemorySegment records = records();
    for (int i = from; i < to; i++) {
      add(records, slots[i] + field, sums[i], stretches.rowsOf(i));
    }
  }

  @Override
  public boolean tryTotals(Vectors rows, Stretches groups, ColumnVector results) {
    ColumnVector values = rows.values(index);
    return !unsigned
        && (average ? groups.tryAverages(values, 1, results) : groups.trySums(values, results));
  }

  @Override
  public boolean tryRunning(Vectors rows, Partitions partitions, ColumnVector results) {
    ColumnVector values = rows.values(index);
    return !unsigned
        && first(WRAPS) == 0
        && (average
            ? partitions.tryAverages(first(0), first(LOW), values, 1, results)
            : partitions.trySums(first(0), first(LOW), values, results));
  }

  private static void add(MemorySegment records, long at, long term, long values) {
    long low = Bytes.getLong(records, at + LOW);
    long sum = low + term;
    Bytes.setLong(records, at + LOW, sum);
    Count.increase(records, at, values);
    if (((low ^ sum) & (term ^ sum)) < 0) {
      Count.increase(records, at + WRAPS, term >> 63 | 1);
    }
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    MemorySegment records = records();
    long count = Bytes.getLong(records, slot + field);
    long low = Bytes.getLong(records, slot + field + LOW);
    long wraps = Bytes.getLong(records, slot + field + WRAPS);
    if (count == 0) {
      result.putNull();
    } else if (average) {
      result.putDouble((wraps * 0x1p64 + (double) low) / count);
    } else if (wraps != (unsigned ? low >>> 63 : 0)) {
      throw new ArithmeticException(
          "the sum of column '%s' overflows 64 bits; sum it as a decimal column, which has 38 digits"
              .formatted(column.name()));
    } else if (unsigned) {
      result.putUnsignedLong(low);
    } else {
      result.putLong(low);
    }
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    add(records(), slot + field, Bytes.getLong(state, offset + LOW), Bytes.getLong(state, offset));
    Count.increase(records(), slot + field + WRAPS, Bytes.getLong(state, offset + WRAPS));
    return width();
  }
}
