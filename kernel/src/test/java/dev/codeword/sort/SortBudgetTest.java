package dev.codeword.sort;

import static dev.codeword.monitor.Statistics.Counter.MERGE_PASSES;
import static dev.codeword.monitor.Statistics.Counter.RUNS;
import static dev.codeword.monitor.Statistics.Counter.SPILLED_BYTES;
import static dev.codeword.monitor.Statistics.Counter.SPILLED_ROWS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics;
import dev.codeword.testing.CountingStorage;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Memory, wide rows and merge plans. */
class SortBudgetTest {
  private static final SortOptions DEFAULTS = SortOptions.defaults();

  @Test
  void tenRowsUnderALargeBudgetAreCheap() {
    MemoryBudget budget = MemoryBudget.ofMebibytes(64 * 1024);
    List<Row> rows = Shape.RANDOM.rows(10, 1);
    Oracle.assertRows(Oracle.sorted(rows), Sorts.sort(budget, DEFAULTS, rows));
    assertTrue(budget.peak() < 512 * 1024, budget.peak() + " bytes");
  }

  @Test
  void aBudgetBelowTheMinimumIsRefused() {
    var e = assertThrows(BudgetExceededException.class, () -> Sorter.open(MemoryBudget.of(1000)));
    assertEquals("a sort needs a memory budget of at least 262144 bytes, not 1000", e.getMessage());
  }

  @Test
  void aRowOverTheBudgetIsRefusedAndTheSortGoesOn() {
    MemoryBudget budget = MemoryBudget.ofMebibytes(1);
    List<Row> rows = Shape.RANDOM.rows(50_000, 1);
    try (Sorter sorter = Sorter.open(budget)) {
      rows.forEach(row -> sorter.add(row.key(), row.payload()));
      var e = assertThrows(BudgetExceededException.class, () -> sorter.add(new byte[2_000_000]));
      assertTrue(e.getMessage().matches(".*2000000 bytes.*1048576 bytes.*"), e.getMessage());
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyRowThatIsAcceptedCanBeSorted(RunGeneration generation) {
    for (long bytes : new long[] {Sorter.MIN_BUDGET_BYTES, 1 << 20, 8 << 20}) {
      int widest = widestAccepted(bytes);
      assertTrue(widest >= (bytes - 192 * 1024) / 3, "only " + widest);
      List<Row> rows = new ArrayList<>();
      SplittableRandom random = new SplittableRandom(bytes);
      for (int i = 0; i < 12; i++) {
        rows.addAll(Shape.RANDOM.rows(random.nextInt(3000), i));
        byte[] key = new byte[i % 3 == 2 ? random.nextInt(1, widest) : widest];
        key[random.nextInt(key.length)] = 1;
        rows.add(new Row(key, new byte[0]));
      }
      SortOptions options = DEFAULTS.runGeneration(generation).threads(2);
      Sorts.check(bytes, options, rows, Oracle.sorted(rows));
      Sorts.check(bytes, options.distinct(), rows, Oracle.distinct(Oracle.sorted(rows)));
    }
  }

  private static int widestAccepted(long budgetBytes) {
    int low = 0;
    for (int step = Integer.highestOneBit((int) budgetBytes); step > 0; step /= 2) {
      try (Sorter sorter = Sorter.open(MemoryBudget.of(budgetBytes))) {
        sorter.add(new byte[low + step]);
        low += step;
      } catch (BudgetExceededException refused) {
        assertTrue(refused.getMessage().contains("a row of " + (low + step)));
      }
    }
    return low;
  }

  @Test
  void keysOfAMebibyteAndRowsOf64Spill() {
    List<Row> rows = new ArrayList<>();
    byte[] payload = new byte[63 << 20];
    payload[payload.length - 1] = 7;
    for (int last : new int[] {3, 1, 2, 0}) {
      byte[] key = new byte[1 << 20];
      key[key.length - 1] = (byte) last;
      rows.add(new Row(key, payload));
    }
    assertTrue(Sorts.check(200 << 20, DEFAULTS, rows, Oracle.sorted(rows)).get(SPILLED_BYTES) > 0);
  }

  @Test
  void runsMayStartWithRowsAroundTheBlockSize() {
    MemoryBudget budget = MemoryBudget.ofMebibytes(1);
    List<Row> all = new ArrayList<>();
    try (Sorter sorter = Sorter.open(budget)) {
      for (int length = 4060; length < 4110; length++) {
        List<Row> run =
            List.of(new Row(new byte[1], new byte[length]), Row.numbered(new byte[2], length));
        sorter.addRun(Oracle.cursor(budget, run));
        all.addAll(run);
      }
      Oracle.assertRows(Oracle.sorted(all), sorter.finish());
    }
  }

  @Test
  void runsAtFanInFourAreWrittenFourTimes() {
    Statistics statistics = mergeRuns(256, DEFAULTS.maxFanIn(4));
    assertEquals(256 * 20, statistics.get(Statistics.Counter.ROWS));
    assertEquals(256, statistics.get(RUNS));
    assertEquals(4, statistics.get(MERGE_PASSES));
    assertEquals(4 * 256 * 20, statistics.get(SPILLED_ROWS));
  }

  @Test
  void oneRunTooManyCostsOneSmallMerge() {
    assertEquals((9 + 2) * 20, mergeRuns(9, DEFAULTS.maxFanIn(8)).get(SPILLED_ROWS));
  }

  @Test
  void manyRunsAreMergedAsTheyCome() {
    assertEquals(9000, mergeRuns(9000, DEFAULTS).get(RUNS));
  }

  private static Statistics mergeRuns(int runs, SortOptions options) {
    MemoryBudget budget = MemoryBudget.ofMebibytes(1);
    Statistics statistics = new Statistics();
    CountingStorage storage = new CountingStorage();
    List<Row> rows = Shape.EDGE_BYTES.rows(runs * 20, runs);
    try (Sorter sorter = Sorter.open(budget, options.statistics(statistics).storage(storage))) {
      for (int run = 0; run < runs; run++) {
        sorter.addRun(Oracle.cursor(budget, Oracle.sorted(rows.subList(run * 20, run * 20 + 20))));
      }
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
    assertTrue(storage.mostOpen() <= 4, storage.mostOpen() + " files");
    assertEquals(0, budget.used());
    return statistics;
  }

  @Test
  void longRowsBetweenShortOnesWasteLittle() {
    List<Row> rows = new ArrayList<>();
    byte[] payload = new byte[600_000];
    for (int i = 0; i < 60; i++) {
      rows.addAll(Shape.RANDOM.rows(500, i));
      rows.add(new Row(new byte[] {(byte) (7 * i)}, payload));
    }
    assertEquals(0, Sorts.check(128 << 20, DEFAULTS, rows, Oracle.sorted(rows)).get(SPILLED_BYTES));
  }

  @Test
  void sortedInputMakesOneRun() {
    List<Row> rows = Shape.SORTED.rows(100_000, 1);
    assertTrue(Sorts.check(Sorter.MIN_BUDGET_BYTES, DEFAULTS, rows, rows).get(RUNS) <= 2);
  }

  @Test
  void aSortCanStartWhileAnotherFillsTheBudget() {
    MemoryBudget budget = MemoryBudget.ofMebibytes(4);
    List<Row> rows = Shape.RANDOM.rows(150_000, 1);
    try (Sorter first = Sorter.open(budget)) {
      rows.forEach(row -> first.add(row.key(), row.payload()));
      Oracle.assertRows(Oracle.sorted(rows), Sorts.sort(budget, DEFAULTS, rows));
      Oracle.assertRows(Oracle.sorted(rows), first.finish());
    }
    assertEquals(0, budget.used());
  }

  @Test
  void closingEarlyLeavesNothing() {
    MemoryBudget budget = MemoryBudget.ofMebibytes(4);
    CountingStorage storage = new CountingStorage();
    SortOptions options = DEFAULTS.storage(storage).threads(2);
    try (Cursor rows = Sorts.sort(budget, options, Shape.RANDOM.rows(300_000, 1))) {
      assertTrue(rows.next());
      assertTrue(storage.open() == 1 || storage.open() == 2, "a file for each thread");
    }
    assertEquals(0, storage.open());
    assertEquals(0, budget.used());
  }

  /** Readers of full-size blocks would fill this budget with fewer than 90 runs. */
  @Test
  void laterRunsGetSmallerBlocksToSpareAPass() {
    List<Row> rows = Shape.RANDOM.rows(13_000, 1);
    Statistics statistics = new Statistics();
    try (Sorter sorter =
        Sorter.open(MemoryBudget.ofMebibytes(4), SortOptions.defaults().statistics(statistics))) {
      for (int from = 0; from < rows.size(); from += 100) {
        rows.subList(from, from + 100).forEach(row -> sorter.add(row.key(), row.payload()));
        var _ = sorter.spill();
      }
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
    assertEquals(130, statistics.get(Statistics.Counter.RUNS));
    assertEquals(1, statistics.get(Statistics.Counter.MERGE_PASSES));
  }
}
