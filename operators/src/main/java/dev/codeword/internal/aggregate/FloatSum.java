package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnType;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeyEncoder;
import java.lang.foreign.MemorySegment;

/**
 * The sum or average of floats, as a double. Finite values must have a finite sum.
 *
 * <pre>
 * record  | count:8 | sum:8 |
 * </pre>
 */
public final class FloatSum extends Fold implements Totalling {
  private static final int SUM = Long.BYTES;

  private final int index;
  private final Column column;
  private final boolean average;

  public FloatSum(int index, Column column, boolean average) {
    this.index = index;
    this.column = column;
    this.average = average;
  }

  @Override
  int width() {
    return 2 * Long.BYTES;
  }

  @Override
  void add(Vectors rows, int[] slots, int from, int to) {
    MemorySegment records = records();
    ColumnVector values = rows.values(index);

    for (int row = from; row < to; row++) {
      if (!values.hasNulls() || !values.isNull(row)) {
        add(records, slots[row] + field, valueOf(values, row), 1);
      }
    }
  }

  private double valueOf(ColumnVector values, int row) {
    return column.type() == ColumnType.FLOAT32 ? values.floats()[row] : values.doubles()[row];
  }

  /** A null is decoded as 0. Only the records tell an overflow from an infinite value. */
  @Override
  public boolean tryTotals(Vectors rows, Stretches groups, ColumnVector results) {
    ColumnVector values = rows.values(index);
    long[] counts = groups.countValues(values, results);
    double[] out = results.doubles();
    boolean finite = true;
    for (int group = 0, row = groups.heads[0]; group < groups.count; group++) {
      double sum = 0;
      for (int end = groups.heads[group + 1]; row < end; row++) {
        sum += valueOf(values, row);
      }
      finite &= Double.isFinite(sum);
      out[group] = average ? sum / (double) counts[group] : sum;
    }
    return finite;
  }

  @Override
  public boolean tryRunning(Vectors rows, Partitions partitions, ColumnVector results) {
    ColumnVector values = rows.values(index);
    long[] counts = partitions.countValues(first(0), values, results);
    double[] out = results.doubles();
    double sum = sumAt(records(), field);
    boolean finite = true;
    for (int row = 0; row < partitions.size; row++) {
      sum = (partitions.masks[row] == 0 ? 0 : sum) + valueOf(values, row);
      finite &= Double.isFinite(sum);
      out[row] = average ? sum / (double) counts[row] : sum;
    }
    return finite;
  }

  private void add(MemorySegment records, long at, double term, long values) {
    double sum = sumAt(records, at);
    double total = sum + term;
    if (Double.isInfinite(total) && Double.isFinite(sum) && Double.isFinite(term)) {
      throw new ArithmeticException("the sum of column '" + column.name() + "' overflows float64");
    }
    Bytes.setLong(records, at + SUM, Double.doubleToRawLongBits(total));
    Count.increase(records, at, values);
  }

  private static double sumAt(MemorySegment records, long at) {
    return Double.longBitsToDouble(Bytes.getLong(records, at + SUM));
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    long count = Bytes.getLong(records(), slot + field);
    if (count == 0) {
      result.putNull();
    } else {
      result.putDouble(sumAt(records(), slot + field) / (average ? count : 1));
    }
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    add(records(), slot + field, sumAt(state, offset), Bytes.getLong(state, offset));
    return width();
  }
}
