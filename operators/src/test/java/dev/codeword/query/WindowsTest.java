package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.row.Aggregator;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the random chains leave out of windows and counts: their size, and a caller's code. */
class WindowsTest extends QueryRig {
  private static final int ROWS = 50_000;

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 20_000})
  void lagAndLeadReachBeyondTheBudget(int rows) {
    Query both =
        numbers("an|", ROWS, i -> i / 30_000, i -> i)
            .lag("before", "n", rows, "a")
            .lead("after", "n", rows, "a");
    long count =
        run(
            both,
            row -> {
              long n = row.getLong("n");
              long first = n / 30_000 * 30_000;
              assertEquals(n - rows < first ? null : n - rows, row.get("before"));
              assertEquals(
                  n + rows >= Math.min(ROWS, first + 30_000) ? null : n + rows, row.get("after"));
            });
    assertEquals(ROWS, count);
    assertEquals(rows > 7, counted(Counter.SPILLED_ROWS) > 0);
  }

  /** One stretch has terms so large that its frames go a row at a time, and sums carry on. */
  @ParameterizedTest
  @ValueSource(ints = {3, 700})
  void runningResultsAreThoseOfEachRowsPartitionSoFar(int meanRows) {
    budget = MemoryBudget.ofMebibytes(16);
    Random random = new Random(meanRows);
    List<List<Object>> input = new ArrayList<>();
    for (long i = 0, a = 0; i < 3000; i++, a += random.nextInt(meanRows) == 0 ? 1 : 0) {
      long n = random.nextInt(-999, 999) * (i / 100 == 9 ? 1L << 44 : 1);
      boolean isNull = i > 2000 && random.nextInt(3) == 0;
      input.add(
          isNull
              ? Arrays.asList(a, null, null, null)
              : List.of(a, n, BigDecimal.valueOf(n, i < 1500 ? 1 : 3), n / 4.0));
    }
    KeySchema values = KeySchema.of(Column.int64("n"), Column.decimal("d"), Column.float64("f"));
    Query table = new Table(Schema.of(Table.integers("a"), values), input).query();
    Aggregate[] all =
        Stream.concat(
                Stream.of(
                    Aggregate.count(),
                    Aggregate.count("n"),
                    Aggregate.min("n"),
                    Aggregate.max("f")),
                Stream.of("n", "d", "f")
                    .flatMap(c -> Stream.of(Aggregate.sum(c), Aggregate.average(c))))
            .toArray(Aggregate[]::new);
    List<List<Object>> actual = rows(table.running(List.of("a"), all));
    for (int row = 0, first = 0; row < input.size(); row++) {
      first = input.get(row).getFirst().equals(input.get(first).getFirst()) ? first : row;
      assertEquals(
          resultsOf(input.subList(first, row + 1)),
          actual.get(row).stream().skip(4).map(WindowsTest::plain).toList());
    }
  }

  private static List<Object> resultsOf(List<List<Object>> partition) {
    long count = 0;
    long least = Long.MAX_VALUE;
    double greatest = Double.NEGATIVE_INFINITY;
    long sum = 0;
    BigDecimal decimals = BigDecimal.ZERO;
    double floats = 0;
    for (List<Object> row : partition) {
      if (row.get(1) instanceof Long n) {
        count++;
        least = Math.min(least, n);
        greatest = Math.max(greatest, (Double) row.get(3));
        sum += n;
        decimals = decimals.add((BigDecimal) row.get(2));
        floats += (Double) row.get(3);
      }
    }
    List<Object> results = new ArrayList<>(List.of((long) partition.size(), count));
    results.addAll(
        count == 0
            ? Collections.nCopies(8, null)
            : List.of(
                least,
                greatest,
                sum,
                (double) sum / count,
                plain(decimals),
                decimals.divide(new BigDecimal(count), MathContext.DECIMAL128).doubleValue(),
                floats,
                floats / count));
    return results;
  }

  private static Object plain(Object value) {
    return value instanceof BigDecimal decimal ? decimal.stripTrailingZeros() : value;
  }

  /** Gives the digits of n in their order, and forgets them when it is asked. */
  private static final class Digits implements Aggregator.Mergeable {
    private long digits;

    @Override
    public void reset() {
      digits = 0;
    }

    @Override
    public void add(Row row) {
      digits = 10 * digits + row.getLong("n");
    }

    @Override
    public void finish(KeyEncoder result) {
      result.putLong(digits);
      digits = -1;
    }

    @Override
    public int stateBytes() {
      return Long.BYTES;
    }

    @Override
    public void save(MemorySegment target, long offset) {
      target.set(ValueLayout.JAVA_LONG_UNALIGNED, offset, digits);
    }

    @Override
    public int merge(MemorySegment state, long offset) {
      long later = state.get(ValueLayout.JAVA_LONG_UNALIGNED, offset);
      digits = later == 0 ? digits : Long.parseLong(digits + "" + later);
      return Long.BYTES;
    }
  }

  @Test
  void aCallersAggregatorKeepsRunningAfterItsResult() {
    Query running =
        numbers("an|", 4, i -> i / 3, i -> i + 1)
            .running(List.of("a"), Aggregate.of(Column.int64("d"), Digits::new));
    assertEquals(List.of(1L, 12L, 123L, 4L), rows(running).stream().map(List::getLast).toList());
  }

  @Test
  void aCallersAggregatorGetsItsRowsInOrderWhileGroupsOutgrowTheirTable() {
    budget = MemoryBudget.ofMebibytes(1);
    Query groups =
        numbers("|an", 45_000, i -> i % 9000, i -> 1 + i / 9000)
            .sortGroupBy(List.of("a"), Aggregate.of(Column.int64("d"), Digits::new));
    assertEquals(9000, run(groups, row -> assertEquals(12_345, row.getLong("d"))));
    assertTrue(counted(Counter.ROWS) > 9000);
  }

  @Test
  void expandingUndoesCounting() {
    Query keys = numbers("a|", 5000, i -> (long) Math.cbrt((double) i));
    assertEquals(
        rows(keys), rows(keys.groupBy(List.of("a"), Aggregate.count().as("n")).expand("n")));
    Cursor counted = Duplicates.count(budget, keys.open(MemoryBudget.ofMebibytes(1)));
    List<List<Object>> expanded =
        Table.read(keys.schema(), Duplicates.expand(budget, counted)).rows();
    assertEquals(rows(keys), expanded);
    assertThrows(
        IllegalArgumentException.class,
        () -> count(numbers("a|n", 1, i -> i, _ -> -1).expand("n")));
  }
}
