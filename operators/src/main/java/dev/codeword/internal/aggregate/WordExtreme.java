package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.ColumnType;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeyEncoder;
import java.lang.foreign.MemorySegment;

/**
 * The least or greatest value of a column whose values fit a word. Each is turned into a signed
 * word of which the greatest wins.
 *
 * <pre>
 * record  | 1 if there is a value:8 | the best word:8 |
 * </pre>
 */
public final class WordExtreme extends Fold implements Totalling {
  private static final int BEST = Long.BYTES;

  private final int index;
  private final ColumnType type;
  private final long flip;

  public WordExtreme(int index, ColumnType type, boolean greatest) {
    this.index = index;
    this.type = type;
    flip = (greatest ? 0 : -1) ^ (type == ColumnType.UINT64 ? Long.MIN_VALUE : 0);
  }

  public static boolean takes(ColumnType type) {
    return type.isInteger() || type == ColumnType.DATE || type == ColumnType.FLOAT64;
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
        offer(records, slots[row] + field, wordOf(values, row));
      }
    }
  }

  private long wordOf(ColumnVector values, int row) {
    return flip
        ^ (type == ColumnType.FLOAT64
            ? ordered(Double.doubleToRawLongBits(values.doubles()[row]))
            : values.longs()[row]);
  }

  @Override
  public boolean tryTotals(Vectors rows, Stretches groups, ColumnVector results) {
    ColumnVector values = rows.values(index);
    var _ = groups.countValues(values, results);
    for (int group = 0, row = groups.heads[0]; group < groups.count; group++) {
      long best = Long.MIN_VALUE;
      for (int end = groups.heads[group + 1]; row < end; row++) {
        best = better(best, values, row);
      }
      put(best, results, group);
    }
    return true;
  }

  @Override
  public boolean tryRunning(Vectors rows, Partitions partitions, ColumnVector results) {
    ColumnVector values = rows.values(index);
    var _ = partitions.countValues(first(0), values, results);
    long best = first(0) == 0 ? Long.MIN_VALUE : first(BEST);
    for (int row = 0; row < partitions.size; row++) {
      best = ((best ^ Long.MIN_VALUE) & partitions.masks[row]) ^ Long.MIN_VALUE;
      best = better(best, values, row);
      put(best, results, row);
    }
    return true;
  }

  private long better(long best, ColumnVector values, int row) {
    return values.hasNulls() && values.isNull(row) ? best : Math.max(best, wordOf(values, row));
  }

  private void put(long best, ColumnVector results, int place) {
    if (type == ColumnType.FLOAT64) {
      results.doubles()[place] = Double.longBitsToDouble(ordered(best ^ flip));
    } else {
      results.longs()[place] = best ^ flip;
    }
  }

  /** Turns a double's bits into a word that orders as it does, and back. */
  private static long ordered(long bits) {
    return bits ^ (bits >> 63 >>> 1);
  }

  private static void offer(MemorySegment records, long at, long word) {
    long best = Bytes.getLong(records, at + BEST) | ((Bytes.getLong(records, at) - 1) << 63);
    Bytes.setLong(records, at + BEST, Math.max(best, word));
    Bytes.setLong(records, at, 1);
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    long word = Bytes.getLong(records(), slot + field + BEST) ^ flip;
    if (Bytes.getLong(records(), slot + field) == 0) {
      result.putNull();
      return;
    }
    switch (type) {
      case FLOAT64 -> result.putDouble(Double.longBitsToDouble(ordered(word)));
      case DATE -> result.putEpochDay(word);
      case UINT64 -> result.putUnsignedLong(word);
      default -> result.putLong(word);
    }
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    if (Bytes.getLong(state, offset) != 0) {
      offer(records(), slot + field, Bytes.getLong(state, offset + BEST));
    }
    return width();
  }
}
