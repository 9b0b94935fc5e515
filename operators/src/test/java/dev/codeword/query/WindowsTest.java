package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.row.Aggregator;
import dev.codeword.row.Row;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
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
