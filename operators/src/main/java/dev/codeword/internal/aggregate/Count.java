package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeyEncoder;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Counts rows, or the values of a column, or its different values. */
public abstract class Count extends Fold implements Totalling {
  private Count() {}

  /** Returns the count of all rows, which reads none of them. */
  public static Fold rows() {
    return new Count() {
      @Override
      void add(Vectors rows, int[] slots, int from, int to) {
        MemorySegment records = records();
        for (int row = from; row < to; row++) {
          increase(records, slots[row] + field, 1);
        }
      }

      @Override
      void addAll(Vectors rows, int from, int to) {
        increase(records(), field, to - from);
      }

      @Override
      void addStretches(Vectors rows, Stretches stretches, int[] slots, int from, int to) {
        MemorySegment records = records();
        for (int i = from; i < to; i++) {
          increase(records, slots[i] + field, stretches.rowsOf(i));
        }
      }

      @Override
      public boolean tryTotals(Vectors rows, Stretches groups, ColumnVector results) {
        groups.countRows(results.longs());
        return true;
      }

      @Override
      public boolean tryRunning(Vectors rows, Partitions partitions, ColumnVector results) {
        partitions.countRows(first(0), results.longs());
        return true;
      }
    };
  }

  /** Returns the count of the rows in which a column is not null. */
  public static Fold values(int column) {
    return new OfColumn(column, -1);
  }

  /**
   * Returns the count of the values of a key column on which each group is sorted. A row has a new
   * value if its code lies before that column's end, or before the grouping columns'.
   */
  public static Fold distinct(int column, int groupingColumns) {
    return new OfColumn(column, Math.max(column, groupingColumns - 1));
  }

  private static final class OfColumn extends Count {
    private final int column;

    /** Only rows that differ from the one before up to this key column count; all, if it is -1. */
    private final int lastCompared;

    private long[] marks = {};

    OfColumn(int column, int lastCompared) {
      this.column = column;
      this.lastCompared = lastCompared;
    }

    /** Returns 1 for each of some rows that counts, and else 0. */
    private long[] mark(Vectors rows, int from, int to) {
      if (marks.length == 0) {
        marks = new long[rows.lanes()];
      }
      long[] out = marks;
      if (lastCompared < 0) {
        Arrays.fill(out, from, to, 1);
      } else {
        int[] ends = rows.ends(lastCompared);
        int[] sharedEnds = rows.sharedEnds();
        for (int row = from; row < to; row++) {
          out[row] = Vectors.startsGroup(sharedEnds[row], ends[row]);
        }
      }
      int nullByte = Frame.nullByte(rows.column(column));
      if (nullByte >= 0) {
        MemorySegment in = rows.segment(column);
        int[] starts = rows.starts(column);
        for (int row = from; row < to; row++) {
          out[row] &= -(Bytes.getByte(in, starts[row]) ^ nullByte) >>> 31;
        }
      }
      return out;
    }

    @Override
    void add(Vectors rows, int[] slots, int from, int to) {
      MemorySegment records = records();
      long[] counts = mark(rows, from, to);
      for (int row = from; row < to; row++) {
        increase(records, slots[row] + field, counts[row]);
      }
    }

    @Override
    void addAll(Vectors rows, int from, int to) {
      increase(records(), field, Stretches.sum(mark(rows, from, to), from, to));
    }

    @Override
    public boolean tryTotals(Vectors rows, Stretches groups, ColumnVector results) {
      return groups.trySums(mark(rows, 0, rows.size()), results.longs());
    }

    @Override
    public boolean tryRunning(Vectors rows, Partitions partitions, ColumnVector results) {
      return partitions.trySums(first(0), mark(rows, 0, rows.size()), results.longs());
    }

    @Override
    public boolean isMergeable() {
      return lastCompared < 0;
    }
  }

  static void increase(MemorySegment records, long at, long amount) {
    Bytes.setLong(records, at, Bytes.getLong(records, at) + amount);
  }

  /** Takes back the count that each null among some rows has been given. */
  static void discountNulls(
      MemorySegment records, long field, ColumnVector values, int[] slots, int from, int to) {
    for (int row = from; values.hasNulls() && row < to; row++) {
      increase(records, slots[row] + field, values.isNull(row) ? -1 : 0);
    }
  }

  @Override
  int width() {
    return Long.BYTES;
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    result.putLong(Bytes.getLong(records(), slot + field));
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    increase(records(), slot + field, Bytes.getLong(state, offset));
    return Long.BYTES;
  }
}
