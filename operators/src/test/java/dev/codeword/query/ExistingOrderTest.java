package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.MemoryRun;
import dev.codeword.key.Column;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each sorting operator does only what the order of its input leaves to do. */
class ExistingOrderTest extends QueryRig {
  private static final int ROWS = 60_000;

  /** Returns the rows in the JDK's stable order of some of their columns, which then come first. */
  private static List<List<Object>> reordered(Query input, int... columns) {
    Comparator<List<Object>> order = (_, _) -> 0;
    for (int column : columns) {
      order = order.thenComparingLong(row -> (Long) row.get(column));
    }
    return Table.rowsOf(input).stream()
        .sorted(order)
        .map(
            row ->
                IntStream.concat(IntStream.of(columns), IntStream.range(0, row.size()))
                    .distinct()
                    .mapToObj(row::get)
                    .toList())
        .toList();
  }

  @Test
  void groupingAndDuplicateRemovalWithinSegmentsSpillNothing() {
    Query input = numbers("a|b", ROWS, i -> i / 5, i -> scramble(i, 4));
    Query sorted = input.sort("a", "b");
    Query groups = input.sortGroupBy(List.of("a", "b"), Aggregate.count());
    assertEquals(Table.rowsOf(sorted.groupBy(List.of("a", "b"), Aggregate.count())), rows(groups));
    assertEquals(Table.rowsOf(sorted.distinct()), rows(input.sortDistinct("a", "b")));
    assertEquals(0, counted(Counter.SPILLED_ROWS));
  }

  /**
   * Stretches of tiny segments alternate with long ones, and only the groups of those are sorted.
   */
  @Test
  void tinySegmentsAreGroupedWithoutASorter() {
    budget = MemoryBudget.ofMebibytes(8);
    Query input =
        numbers(
            "a|bcn",
            ROWS / 2,
            i -> i / 5000 % 3 == 1 ? i / 500 * 500 : i / 4 * 4,
            i -> scramble(i, 3),
            i -> scramble(-i, 2),
            i -> i);
    List<String> by = List.of("a", "b");
    Aggregate[] all = {Aggregate.sum("n"), Aggregate.countDistinct("c"), Aggregate.max("n")};
    assertEquals(
        Table.rowsOf(input.sort("a", "b", "c").groupBy(by, all)), rows(input.sortGroupBy(by, all)));
    assertTrue(
        counted(Counter.ROWS) > 0 && counted(Counter.ROWS) < ROWS / 12, statistics::toString);
  }

  @Test
  void groupsThatFitAreSortedAndTheirRowsAreNot() {
    budget = MemoryBudget.ofMebibytes(4);
    Query input = numbers("|bn", ROWS, i -> scramble(i, 5000) << 50, i -> i);
    assertEquals(
        5000, count(input.sortGroupBy(List.of("b"), Aggregate.sum("n"), Aggregate.max("n"))));
    assertEquals(5000, count(input.sortDistinct("b")));
    assertEquals(10_000, counted(Counter.ROWS));
  }

  /** The sort opens while the table still holds most of the memory. */
  @Test
  void groupsThatOutgrowTheirTableAreSortedInMoreThanTheLeastMemory() {
    budget = MemoryBudget.ofMebibytes(2);
    Query input = numbers("|bn", 2 * ROWS, i -> i * 7919 % ROWS, i -> i);
    assertEquals(ROWS, count(input.sortGroupBy(List.of("b"), Aggregate.sum("n"))));
    assertTrue(counted(Counter.RUNS) <= 12, statistics::toString);
  }

  /** Multiples of a Fibonacci number are the worst case of the table's first, plain hash. */
  @Test
  void keysThatCrowdTheTableStillFindTheirGroups() {
    budget = MemoryBudget.ofMebibytes(4);
    Query groups =
        numbers("|b", ROWS, i -> i % 3000 * 832_040).sortGroupBy(List.of("b"), Aggregate.count());
    assertEquals(3000, run(groups, row -> assertEquals(ROWS / 3000, row.getLong("count(*)"))));
    assertEquals(3000, counted(Counter.ROWS));
  }

  /** The groups outgrow their table, also in the middle of a frame, and many come again. */
  @ParameterizedTest
  @ValueSource(longs = {1, 1L << 49})
  void stretchesOfOneKeyAreAbsorbedTogether(long step) {
    budget = MemoryBudget.ofMebibytes(2);
    Query input =
        numbers("|bn", ROWS, i -> (scramble(i / 3, 20_000) - 16_000) * step, i -> i - 30_000)
            .with(Column.decimal("d"), (row, d) -> d.putDecimal(row.getLong("n"), 2));
    List<String> by = List.of("b");
    Aggregate[] all = {
      Aggregate.count(), Aggregate.sum("n"), Aggregate.average("d"), Aggregate.max("n")
    };
    assertEquals(Table.rowsOf(input.sort("b").groupBy(by, all)), rows(input.sortGroupBy(by, all)));
    assertTrue(counted(Counter.ROWS) <= ROWS / 3 + ROWS / 16, statistics::toString);
  }

  @Test
  void groupsOfAPrefixInAnotherOrderAreMadeBeforeTheSort() {
    Query input = numbers("ab|n", ROWS, i -> i / 6000, i -> i / 600 % 10, i -> i);
    assertEquals(100, count(input.sortGroupBy(List.of("b", "a"), Aggregate.sum("n"))));
    assertTrue(counted(Counter.ROWS) <= 100);
  }

  @Test
  void topReadsNoFurtherThanItsLastSegmentAndSortsLittleOfIt() {
    Query endless = numbers("a|c", Long.MAX_VALUE, i -> i / ROWS, i -> scramble(i, 1L << 40));
    assertEquals(
        reordered(endless.limit(ROWS), 0, 1).subList(0, 5),
        rows(endless.top(5, Order.asc("a"), Order.asc("c"))));
    assertTrue(counted(Counter.ROWS) < ROWS / 10);
  }

  /** The keys are long, so a merge that had to make its codes would compare nearly all of them. */
  @Test
  void runsAreMergedWithTheirOldCodes() {
    budget = MemoryBudget.ofMebibytes(16);
    Query input =
        numbers("ab|n", ROWS, i -> i / 7500, i -> (1L << 60) + i % 7500 / 3 * 8 + i / 7500, i -> i);
    assertEquals(reordered(input, 1, 0), rows(input.sort("b", "a")));
    assertEquals(0, counted(Counter.RUNS));
    assertTrue(
        counted(Counter.ROW_COMPARISONS) > 0 && counted(Counter.ROW_COMPARISONS) <= 3 * ROWS);
    assertTrue(counted(Counter.KEY_BYTES_COMPARED) < 4 * ROWS, statistics::toString);
  }

  @Test
  void runsBeyondMemorySpillOnceAndAreNotSorted() {
    budget = MemoryBudget.ofMebibytes(1);
    Query input = numbers("ab|n", ROWS, i -> i / 5000, i -> i % 5000 / 2, i -> i);
    assertEquals(reordered(input, 1), rows(input.sort("b")));
    assertEquals(ROWS, counted(Counter.SPILLED_ROWS));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 20, 400})
  void runsOfAnyLengthAreMergedWithinSegments(int runRows) {
    budget = MemoryBudget.ofMebibytes(8);
    Query input =
        numbers(
            "abc|n",
            ROWS / 4,
            i -> i / runRows / 30,
            i -> i / runRows % 30,
            i -> i % runRows / 2 * 100,
            i -> i);
    Query sorted = input.sort("a", "c", "b");
    assertTrue(
        sorted.toString().startsWith("segmented sort merging the runs of [a, b] within [a]"));
    assertEquals(reordered(input, 0, 2, 1), rows(sorted));
    assertTrue(runRows < 400 || counted(Counter.RUNS) == 0);
  }

  /** A run's packed batches end within segments, and some segments outgrow a frame. */
  @ParameterizedTest
  @ValueSource(ints = {5, 200, 300})
  void segmentsOfARunAreSortedAcrossItsPages(int segmentRows) {
    budget = MemoryBudget.ofMebibytes(8);
    Query input = numbers("a|nc", 5000, i -> i / segmentRows, i -> i, i -> scramble(i, 500));
    try (MemoryRun run = MemoryRun.copyOf(budget, input.open(budget))) {
      assertEquals(
          reordered(input, 0, 2), rows(Query.from(run::scan, input.schema()).sort("a", "c")));
    }
  }

  @Test
  void shortSegmentsAreStableWhateverTheirKeysShare() {
    budget = MemoryBudget.ofMebibytes(8);
    Query input =
        numbers(
            "a|bcn",
            ROWS / 4,
            i -> (long) Math.sqrt(3.0 * i),
            i -> (1L << 60) + scramble(i, 3),
            i -> scramble(-i, 3) << 40,
            i -> i);
    assertEquals(reordered(input, 0, 1, 2), rows(input.sort("a", "b", "c")));
    assertEquals(0, counted(Counter.RUNS));
  }
}
