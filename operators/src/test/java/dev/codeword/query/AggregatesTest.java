package dev.codeword.query;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.row.Aggregator;
import dev.codeword.row.Row;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AggregatesTest extends QueryRig {
  /** Returns an aggregate of one column's values, on which all ways to group must agree. */
  private Object fold(Aggregate aggregate, Column column, Object... values) {
    Query input =
        Query.of(
            KeySchema.of(Column.int8("g"), column),
            Arrays.asList(values),
            (value, row) -> row.putLong(0).put(value));
    Object result = rows(input.groupBy(List.of(), aggregate)).getFirst().getFirst();
    rows(input.sortGroupBy(List.of("g"), aggregate))
        .forEach(r -> assertEquals(result, r.getLast()));
    // The first copy is a group that ends within its frame. A limit makes the join write its rows.
    Query twice = numbers("k|", 2, i -> i).nestedLoopsJoin(input, Join.inner());
    for (Query copies : List.of(twice, twice.limit(Long.MAX_VALUE))) {
      rows(copies.groupBy(List.of("k"), aggregate)).forEach(r -> assertEquals(result, r.getLast()));
    }
    return result;
  }

  private Object sum(Column column, Object... values) {
    return fold(Aggregate.sum("v"), column, values);
  }

  private void assertOverflows(Column column, Object... values) {
    String message =
        assertThrows(ArithmeticException.class, () -> sum(column, values)).getMessage();
    assertTrue(message.contains("'v' overflows"), message);
  }

  @Test
  void anOverflowingSumIsAnError() {
    assertOverflows(Column.int64("v"), Long.MAX_VALUE, 1);
    assertOverflows(Column.int64("v"), Long.MIN_VALUE, -1);
    assertOverflows(Column.uint64("v"), Long.MAX_VALUE, Long.MAX_VALUE, 2);
    assertOverflows(Column.float64("v"), Double.MAX_VALUE, Double.MAX_VALUE);
    assertOverflows(Column.decimal("v"), new BigDecimal("1e38"), new BigDecimal("1e38"));
    assertOverflows(Column.decimal("v"), new BigDecimal("1e30"), new BigDecimal("1e-30"));
    assertOverflows(Column.decimal("v"), new BigDecimal("1e1000000"));
  }

  @Test
  void onlyTheResultMustFit() {
    long most = Long.MAX_VALUE;
    assertEquals(most, sum(Column.int64("v"), most, most, -most));
    assertEquals(0x1p63, fold(Aggregate.average("v"), Column.int64("v"), most, most, most));
    assertEquals(-0x1p63, fold(Aggregate.average("v"), Column.int64("v"), -most, -most, -most));
    assertEquals(new BigInteger("18446744073709551615"), sum(Column.uint64("v"), most, most, 1));
    assertEquals(Double.POSITIVE_INFINITY, sum(Column.float32("v"), 1f, Float.POSITIVE_INFINITY));
  }

  @Test
  void aDecimalSumMayLeaveItsRangeOnTheWay() {
    BigDecimal nines = new BigDecimal("9".repeat(38));
    assertEquals(nines, sum(Column.decimal("v"), nines, nines, nines.negate()));
    BigDecimal huge = new BigDecimal("1e1000000000");
    BigDecimal tiny = new BigDecimal("1e-1000000000");
    assertEquals(
        BigDecimal.ONE,
        sum(Column.decimal("v"), huge, tiny, BigDecimal.ONE, huge.negate(), tiny.negate()));
    assertOverflows(Column.decimal("v"), huge, tiny);
  }

  @Test
  void aDecimalAverageNeedsNoSumThatFits() {
    BigDecimal third = BigDecimal.ONE.divide(new BigDecimal(3), MathContext.DECIMAL128);
    assertEquals(50000.166666666664, average(new BigDecimal(100_000), third));
    assertEquals(1e300, average(new BigDecimal("2e300"), new BigDecimal("1e-1000000000")));
    assertEquals(1e-320, average(new BigDecimal("1e-320")));
    assertThrows(ArithmeticException.class, () -> average(new BigDecimal("1e400")));
  }

  private Object average(Object... values) {
    return fold(Aggregate.average("v"), Column.decimal("v"), values);
  }

  @Test
  void exactAggregatesAreTheSameInAnyOrderAndFailOnlyIfTheResultDoesNotFit() {
    Random random = new Random(13);
    int fitting = 0;
    for (int round = 0; round < 100; round++) {
      List<BigDecimal> terms = new ArrayList<>();
      for (int i = 0; i < 6; i++) {
        BigInteger digits = new BigInteger(random.nextInt(140), random);
        BigDecimal term = new BigDecimal(digits, random.nextInt(-20, 45));
        terms.add(term);
        terms.add(random.nextInt(4) > 0 ? term.negate() : BigDecimal.ONE);
      }
      BigDecimal sum = terms.stream().reduce(BigDecimal.ZERO, BigDecimal::add).stripTrailingZeros();
      boolean fits = sum.setScale(Math.max(0, sum.scale())).unscaledValue().bitLength() < 128;
      fitting += fits ? 1 : 0;
      double average = sum.divide(new BigDecimal(12), MathContext.DECIMAL128).doubleValue();
      for (int order = 0; order < 2; order++) {
        Collections.shuffle(terms, random);
        assertEquals(average, average(terms.toArray()));
        if (fits) {
          assertEquals(0, sum.compareTo((BigDecimal) sum(Column.decimal("v"), terms.toArray())));
        } else {
          assertOverflows(Column.decimal("v"), terms.toArray());
        }
      }
    }
    assertEquals(50, fitting, 35);
  }

  @Test
  void decimalsOfAnyScaleAddUpExactly() {
    Random random = new Random(3);
    for (int round = 0; round < 30; round++) {
      List<BigDecimal> terms =
          Stream.generate(
                  () ->
                      new BigDecimal(
                          new BigInteger(random.nextInt(80), random), random.nextInt(-2, 9)))
              .map(term -> random.nextBoolean() ? term : term.negate())
              .limit(20)
              .toList();
      BigDecimal sum = (BigDecimal) sum(Column.decimal("v"), terms.toArray());
      assertEquals(0, terms.stream().reduce(BigDecimal.ZERO, BigDecimal::add).compareTo(sum));
    }
  }

  @Test
  void extremesAreThoseOfTheKeysOrder() {
    BigInteger huge = BigInteger.TWO.pow(63);
    Map<Column, List<Object>> ascending =
        Map.of(
            Column.uint64("v"), List.of(BigInteger.ONE, huge.subtract(BigInteger.ONE), huge),
            Column.int64("v").descending(), List.of(Long.MIN_VALUE, 0L, Long.MAX_VALUE),
            Column.float64("v"), List.of(Double.NEGATIVE_INFINITY, -1.0, Double.NaN),
            Column.float64("v").totalOrder(), List.of(-0.0, 0.0));
    ascending.forEach(
        (column, values) -> {
          Query rows = Query.of(KeySchema.of(column), values.reversed(), (v, row) -> row.put(v));
          Query both = rows.groupBy(List.of(), Aggregate.min("v"), Aggregate.max("v"));
          assertEquals(List.of(List.of(values.getFirst(), values.getLast())), Table.rowsOf(both));
        });
  }

  @Test
  void noRowsGiveACountOfZeroAndOtherwiseNull() {
    assertEquals(0L, fold(Aggregate.count(), Column.int64("v")));
    assertNull(sum(Column.int64("v").notNull()));
    assertNull(fold(Aggregate.max("v"), Column.float64("v").notNull()));
  }

  @Test
  void aCallersAggregatorSeesItsGroupInOrder() {
    Query input = numbers("|gv", 6, i -> i % 2, i -> 9 - i);
    Aggregate digits = Aggregate.of(Column.int64("digits"), Digits::new);
    assertEquals(
        List.of(Table.values(0, 975), Table.values(1, 864)),
        rows(input.sortGroupBy(List.of("g"), digits)));
  }

  @Test
  void aMergeableAggregatorRunsInsideTheSort() {
    budget = MemoryBudget.ofMebibytes(2);
    Query input = numbers("|gv", 200_000, i -> i % 100, i -> scramble(i, 10));
    List<String> by = List.of("g");
    Column result = Column.int64("digits");
    var early = rows(input.sortGroupBy(by, Aggregate.of(result, MergeableDigits::new)));
    assertEquals(0, counted(Counter.SPILLED_ROWS));
    assertEquals(rows(input.sortGroupBy(by, Aggregate.of(result, Digits::new))), early);
    assertTrue(counted(Counter.SPILLED_ROWS) > 0);
  }

  @Test
  void oneAggregatorCannotServeSeveralGroupsAtOnce() {
    Aggregator only = new MergeableDigits();
    Aggregate digits = Aggregate.of(Column.int64("digits"), () -> only);
    Query input = numbers("|gv", 3, _ -> 0, i -> i + 1);
    assertEquals(List.of(Table.values(123)), rows(input.groupBy(List.of(), digits)));
    assertThrows(IllegalArgumentException.class, () -> input.sortGroupBy(List.of("g"), digits));
    assertThrows(
        IllegalArgumentException.class, () -> input.pivot(List.of(), "g", List.of(0, 1), digits));
  }

  /** Reads the values as the digits of one number, modulo 2^64; so their order matters. */
  private static class Digits implements Aggregator {
    long number;
    long weight;

    @Override
    public void reset() {
      number = 0;
      weight = 1;
    }

    @Override
    public void add(Row row) {
      number = 10 * number + row.getLong("v");
      weight *= 10;
    }

    @Override
    public void finish(KeyEncoder result) {
      result.putLong(number);
    }
  }

  private static final class MergeableDigits extends Digits implements Aggregator.Mergeable {
    @Override
    public int stateBytes() {
      return 16;
    }

    @Override
    public void save(MemorySegment target, long offset) {
      target.set(JAVA_LONG_UNALIGNED, offset, number);
      target.set(JAVA_LONG_UNALIGNED, offset + 8, weight);
    }

    @Override
    public int merge(MemorySegment state, long offset) {
      long laterWeight = state.get(JAVA_LONG_UNALIGNED, offset + 8);
      number = number * laterWeight + state.get(JAVA_LONG_UNALIGNED, offset);
      weight *= laterWeight;
      return stateBytes();
    }
  }
}
