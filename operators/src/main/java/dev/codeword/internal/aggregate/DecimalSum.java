package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeyDecoder;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The sum or average of decimals, kept as {@code high:low / 10^scale} in 128 bits. A value that
 * does not fit beside the others is added up apart. So no digit is lost, the order of the rows does
 * not matter, and a sum overflows only if its result does.
 *
 * <pre>
 * record  | count:8 | low:8 | high:8 | scale:4 | digits apart:4 |, and in a saved state those digits
 * </pre>
 */
public final class DecimalSum extends Fold implements Totalling {
  /** No number of more decimal digits fits 128 bits. */
  private static final int MOST_DIGITS = 39;

  /** The digits apart lie on the heap, so a table of groups may have only so many. */
  private static final int MOST_DIGITS_APART = 1024;

  private static final int LOW = Long.BYTES;
  private static final int HIGH = 2 * Long.BYTES;
  private static final int SCALE = 3 * Long.BYTES;
  private static final int DIGIT_COUNT = SCALE + Integer.BYTES;
  private static final int DIGITS = DIGIT_COUNT + Integer.BYTES;

  private final int index;
  private final Column column;
  private final boolean average;

  private final KeyDecoder value;

  /** By the offset of a record's field, and stale unless that counts some digits. */
  private final Map<Long, SparseDecimal> apart = new HashMap<>();

  private long digitsApart;

  public DecimalSum(int index, Column column, boolean average) {
    this.index = index;
    this.column = column;
    this.average = average;
    value = new KeyDecoder(KeySchema.of(column));
  }

  @Override
  int width() {
    return DIGITS;
  }

  @Override
  void reset() {
    apart.clear();
    digitsApart = 0;
  }

  @Override
  boolean isCrowded() {
    return digitsApart > MOST_DIGITS_APART;
  }

  @Override
  void add(Vectors rows, int[] slots, int from, int to) {
    ColumnVector vector = rows.decimals(index);
    if (vector == null) {
      addOneByOne(rows, slots, from, to);
      return;
    }
    long[] values = vector.longs();
    int scale = rows.scale(index);
    for (int row = from; (row = addWhileShort(values, scale, slots, row, to)) < to; row++) {
      addLong(slots[row] + field, values[row], scale, 1);
    }
    Count.discountNulls(records(), field, vector, slots, from, to);
  }

  private int addWhileShort(long[] values, int scale, int[] slots, int from, int to) {
    MemorySegment records = records();
    int row = from;
    while (row < to && tryAddShort(records, slots[row] + field, values[row], scale, 1)) {
      row++;
    }
    return row;
  }

  @Override
  void addAll(Vectors rows, int from, int to) {
    ColumnVector values = rows.decimals(index);
    long sum =
        values == null || values.hasNulls()
            ? Stretches.TOO_LARGE
            : Stretches.sum(values.longs(), from, to);
    if (sum == Stretches.TOO_LARGE) {
      super.addAll(rows, from, to);
    } else {
      addLong(field, sum, rows.scale(index), to - from);
    }
  }

  @Override
  void addStretches(Vectors rows, Stretches stretches, int[] slots, int from, int to) {
    ColumnVector values = rows.decimals(index);
    long[] sums = values == null ? null : stretches.sumsOf(values);
    if (sums == null) {
      super.addStretches(rows, stretches, slots, from, to);
      return;
    }
    for (int i = from, scale = rows.scale(index); i < to; i++) {
      addLong(slots[i] + field, sums[i], scale, stretches.rowsOf(i));
    }
  }

  @Override
  public int scaleOf(Vectors rows) {
    return average || rows.decimals(index) == null ? 0 : rows.scale(index);
  }

  @Override
  public boolean tryTotals(Vectors rows, Stretches groups, ColumnVector results) {
    ColumnVector values = rows.decimals(index);
    return values != null
        && (average
            ? groups.tryAverages(values, Math.pow(10, rows.scale(index)), results)
            : groups.trySums(values, results));
  }

  @Override
  public boolean tryRunning(Vectors rows, Partitions partitions, ColumnVector results) {
    ColumnVector values = rows.decimals(index);
    int scale = rows.scale(index);
    long low = first(LOW);
    boolean isLong = first(HIGH) == low >> 63 && digitsAt(field) == 0;
    return values != null
        && isLong
        && (low == 0 || Bytes.getInt(records(), field + SCALE) == scale)
        && (average
            ? partitions.tryAverages(first(0), low, values, Math.pow(10, scale), results)
            : partitions.trySums(first(0), low, values, results));
  }

  /** Most values have the scale of their sum, and leave its sign and so its high word alone. */
  private static boolean tryAddShort(
      MemorySegment records, long at, long term, int scale, int values) {
    long low = Bytes.getLong(records, at + LOW);
    if ((low ^ (low + term)) < 0 || Bytes.getInt(records, at + SCALE) != scale) {
      return false;
    }
    Bytes.setLong(records, at + LOW, low + term);
    Count.increase(records, at, values);
    return true;
  }

  private void addLong(long at, long term, int scale, int values) {
    if (!tryAddShort(records(), at, term, scale, values)) {
      Count.increase(records(), at, values);
      add(at, term >> 63, term, scale);
    }
  }

  private void addOneByOne(Vectors rows, int[] slots, int from, int to) {
    int[] starts = rows.starts(index);
    int[] ends = rows.ends(index);
    for (int row = from; row < to; row++) {
      value.wrap(rows.segment(index), starts[row], ends[row] - starts[row]);
      if (!value.isNull(0)) {
        Count.increase(records(), slots[row] + field, 1);
        add(slots[row] + field, value.getDecimal(0));
      }
    }
  }

  private void add(long at, BigDecimal term) {
    BigInteger unscaled = term.unscaledValue();
    if (term.scale() >= 0 && unscaled.bitLength() < 2 * Long.SIZE) {
      add(at, unscaled.shiftRight(Long.SIZE).longValue(), unscaled.longValue(), term.scale());
    } else {
      changeApart(at, sum -> sum.add(unscaled, term.scale()));
    }
  }

  private void add(long at, long termHigh, long termLow, int places) {
    long high = Bytes.getLong(records(), at + HIGH);
    long low = Bytes.getLong(records(), at + LOW);
    int scale = Bytes.getInt(records(), at + SCALE);
    boolean added =
        places <= scale
            ? trySetSum(at, high, low, termHigh, termLow, scale - places)
            : trySetSum(at, termHigh, termLow, high, low, places - scale);
    if (added) {
      Bytes.setInt(records(), at + SCALE, Math.max(scale, places));
    } else {
      changeApart(at, sum -> sum.add(toBigInteger(termHigh, termLow), places));
    }
  }

  /** Makes the sum {@code a + b * 10^shift} and returns true, unless that leaves 128 bits. */
  private boolean trySetSum(long at, long aHigh, long aLow, long bHigh, long bLow, int shift) {
    long termHigh = bHigh;
    long termLow = bLow;
    for (int missing = shift; missing > 0 && (termHigh | termLow) != 0; missing--) {
      if (termHigh >= Long.MAX_VALUE / 10 || termHigh < Long.MIN_VALUE / 10) {
        return false;
      }
      termHigh = termHigh * 10 + Math.unsignedMultiplyHigh(termLow, 10);
      termLow *= 10;
    }
    long sumLow = aLow + termLow;
    long sumHigh = aHigh + termHigh + (Long.compareUnsigned(sumLow, termLow) < 0 ? 1 : 0);
    if (((aHigh ^ sumHigh) & (termHigh ^ sumHigh)) < 0) {
      return false;
    }
    Bytes.setLong(records(), at + HIGH, sumHigh);
    Bytes.setLong(records(), at + LOW, sumLow);
    return true;
  }

  private int digitsAt(long at) {
    return Bytes.getInt(records(), at + DIGIT_COUNT);
  }

  private SparseDecimal apartAt(long at) {
    return digitsAt(at) == 0 ? new SparseDecimal() : Objects.requireNonNull(apart.get(at));
  }

  private SparseDecimal changeApart(long at, Consumer<SparseDecimal> change) {
    SparseDecimal sum = apartAt(at);
    change.accept(sum);
    apart.put(at, sum);
    digitsApart += sum.size() - digitsAt(at);
    Bytes.setInt(records(), at + DIGIT_COUNT, sum.size());
    return sum;
  }

  private static BigInteger toBigInteger(long high, long low) {
    return new BigInteger(ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array());
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    long at = slot + field;
    long count = Bytes.getLong(records(), at);
    long high = Bytes.getLong(records(), at + HIGH);
    long low = Bytes.getLong(records(), at + LOW);
    int scale = Bytes.getInt(records(), at + SCALE);
    if (count == 0) {
      result.putNull();
    } else if (average) {
      // Either way rounds once, so that the result is the same.
      double divisor = Math.pow(10, scale) * count;
      boolean small =
          high == low >> 63 && low > -Stretches.EXACT_DOUBLES && low < Stretches.EXACT_DOUBLES;
      boolean exact = digitsAt(at) == 0 && small && divisor < 0x1p53;
      result.putDouble(exact ? low / divisor : average(total(at, high, low, scale), count));
    } else if (digitsAt(at) == 0) {
      result.putDecimal128(high, low, scale);
    } else {
      result.putDecimal(sum(total(at, high, low, scale)));
    }
  }

  /** Moves the whole sum apart, and returns it. */
  private SparseDecimal total(long at, long high, long low, int scale) {
    Bytes.setLong(records(), at + HIGH, 0);
    Bytes.setLong(records(), at + LOW, 0);
    return changeApart(at, sum -> sum.add(toBigInteger(high, low), scale));
  }

  private double average(SparseDecimal total, long count) {
    double quotient =
        total.leading().divide(new BigDecimal(count), MathContext.DECIMAL128).doubleValue();
    if (Double.isInfinite(quotient)) {
      throw overflow("average", "float64");
    }
    return quotient;
  }

  private BigDecimal sum(SparseDecimal total) {
    BigDecimal sum = total.leading().stripTrailingZeros();
    if (!total.isShort()
        || (long) sum.precision() - sum.scale() > MOST_DIGITS
        || sum.setScale(Math.max(0, sum.scale())).unscaledValue().bitLength() >= 2 * Long.SIZE) {
      throw overflow("sum", "38 digits");
    }
    return sum;
  }

  private ArithmeticException overflow(String function, String limit) {
    return new ArithmeticException(
        "the %s of column '%s' overflows %s".formatted(function, column.name(), limit));
  }

  @Override
  int stateBytes(int slot) {
    return DIGITS + digitsAt(slot + field) * SparseDecimal.DIGIT_BYTES;
  }

  @Override
  void save(int slot, MemorySegment target, long offset) {
    super.save(slot, target, offset);
    if (digitsAt(slot + field) > 0) {
      apartAt(slot + field).save(target, offset + DIGITS);
    }
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    long at = slot + field;
    Count.increase(records(), at, Bytes.getLong(state, offset));
    add(
        at,
        Bytes.getLong(state, offset + HIGH),
        Bytes.getLong(state, offset + LOW),
        Bytes.getInt(state, offset + SCALE));
    int digits = Bytes.getInt(state, offset + DIGIT_COUNT);
    if (digits > 0) {
      changeApart(at, sum -> sum.merge(state, offset + DIGITS, digits));
    }
    return DIGITS + digits * SparseDecimal.DIGIT_BYTES;
  }
}
