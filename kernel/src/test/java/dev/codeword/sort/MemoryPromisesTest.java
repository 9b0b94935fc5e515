package dev.codeword.sort;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Combiner;
import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sort finishes with the rows that it has accepted, whatever others take of its budget. */
class MemoryPromisesTest {
  private static final Combiner LAST_WINS =
      (earlier, later, offset, length) -> {
        earlier.resize(length);
        MemorySegment.copy(later, offset, earlier.segment(), earlier.offset(), length);
      };

  static IntStream seeds() {
    return Inputs.seeds(150);
  }

  /** The sort has its whole budget for its longest row, and from then on nothing that is free. */
  @ParameterizedTest
  @MethodSource("seeds")
  void mixedRowsUpToTheStatedLimitSortBesideAGreedyUser(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    MemoryBudget budget =
        MemoryBudget.of(Sorter.MIN_BUDGET_BYTES + random.nextInt(1 << random.nextInt(22)));
    int kind = random.nextInt(3);
    SortOptions options = Inputs.options(random);
    int limit = (int) (budget.limit() - 192 * 1024) / (kind == 2 ? 4 : 3);
    int longest = limit >> (random.nextInt(4) * random.nextInt(3));
    List<Row> rows = new ArrayList<>(List.of(new Row(new byte[1], new byte[longest - 1])));
    for (Row row : Inputs.random(random, random.nextInt(20_000))) {
      int length = random.nextInt(1000) == 0 ? random.nextInt(longest) : 0;
      rows.add(
          length < 4 || row.key().length > longest - length
              ? row
              : random.nextBoolean()
                  ? new Row(row.key(), new byte[length])
                  : new Row(Arrays.copyOf(row.key(), length), new byte[0]));
    }
    rows.removeIf(row -> row.key().length + row.payload().length > longest);
    List<Row> sorted = Oracle.sorted(rows);
    long taken = 0;
    try (Sorter sorter =
        Sorter.open(
            budget,
            kind == 0 ? options : kind == 1 ? options.distinct() : options.combiner(LAST_WINS))) {
      int theft = random.nextInt(rows.size());
      for (int i = 0; i < rows.size(); i++) {
        sorter.add(rows.get(i).key(), rows.get(i).payload());
        taken += i >= theft ? takeAll(budget) : 0;
      }
      Cursor cursor = sorter.finish();
      taken += takeAll(budget);
      Oracle.assertRows(
          kind == 0
              ? sorted
              : kind == 1 ? Oracle.distinct(sorted) : Oracle.distinct(sorted.reversed()).reversed(),
          cursor);
    }
    assertEquals(taken, budget.used());
  }

  /** At these budgets a sort's buffers have just grown. */
  @ParameterizedTest
  @ValueSource(ints = {3, 8, 16, 32})
  void theLongestRowFitsBesideLargerBuffers(int mebibytes) {
    long budget = (long) mebibytes << 20;
    long longest = (budget - 192 * 1024) / 3 * (mebibytes > 8 ? 99 : 100) / 100;
    List<Row> rows = List.of(new Row(new byte[1], new byte[(int) longest - 1]));
    var _ = Sorts.check(budget, SortOptions.defaults(), rows, rows);
  }

  private static long takeAll(MemoryBudget budget) {
    long free = budget.available();
    return budget.tryReserve(free) ? free : 0;
  }

  @Test
  void aCombinerGrowsALongRowWhateverOthersTake() {
    MemoryBudget budget = MemoryBudget.ofMebibytes(4);
    List<Row> expected = new ArrayList<>(List.of(new Row(new byte[1], new byte[900_000])));
    try (Sorter sorter = Sorter.open(budget, SortOptions.defaults().combiner(LAST_WINS))) {
      sorter.add(new byte[1], new byte[899_999]);
      sorter.add(new byte[1], new byte[900_000]);
      takeAll(budget);
      for (Row row : Shape.RANDOM.rows(10_000, 1)) {
        expected.add(new Row(row.key(), new byte[90]));
        sorter.add(row.key(), new byte[90]);
      }
      Oracle.assertRows(Oracle.sorted(expected), sorter.finish());
    }
  }

  /** Each key's payloads add up to a fifth of the budget, of which no run has much. */
  @ParameterizedTest
  @CsvSource({"1, 512", "12, 512", "1, 4096", "3, 4096", "12, 4096"})
  void concatenatedRowsFitWhatTheSortHasSecured(int keys, int kibibytes) {
    MemoryBudget budget = MemoryBudget.of(kibibytes * 1024L);
    int each = (kibibytes - 192) * 1024 / 5 / 100;
    try (Sorter sorter =
        Sorter.open(budget, SortOptions.defaults().combiner(CollapsingSortTest.CONCATENATE))) {
      for (int i = 0; i < keys * each; i++) {
        sorter.add(new byte[] {(byte) (i % keys)}, new byte[100]);
      }
      takeAll(budget);
      Cursor cursor = sorter.finish();
      takeAll(budget);
      Oracle.assertRows(
          IntStream.range(0, keys)
              .mapToObj(key -> new Row(new byte[] {(byte) key}, new byte[100 * each]))
              .toList(),
          cursor);
    }
  }

  @Test
  void aFinishedSortLeavesAnEighthOfTheBudgetWhateverTheRowCount() {
    MemoryBudget budget = MemoryBudget.of(512 << 10);
    for (int count = 500; count < 12_000; count += 250) {
      List<Row> rows =
          Shape.RANDOM.rows(count, 1).stream()
              .map(row -> new Row(row.key(), new byte[90]))
              .toList();
      try (Cursor cursor = Sorts.sort(budget, SortOptions.defaults(), rows)) {
        assertTrue(cursor.next());
        assertTrue(budget.available() >= 64 << 10, count + " rows leave " + budget.available());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSorterSpillsWhenItIsToldToAndCanBeReused(boolean distinct) {
    MemoryBudget budget = MemoryBudget.ofMebibytes(16);
    List<Row> rows = Shape.EDGE_BYTES.rows(90_000, 1);
    List<Row> expected = distinct ? Oracle.distinct(Oracle.sorted(rows)) : Oracle.sorted(rows);
    try (Sorter sorter =
        Sorter.open(
            budget, distinct ? SortOptions.defaults().distinct() : SortOptions.defaults())) {
      sorter.add(new byte[77]);
      sorter.reset();
      long least = budget.used();
      for (int from = 0; from < rows.size(); from += 30_000) {
        rows.subList(from, from + 30_000).forEach(row -> sorter.add(row.key(), row.payload()));
        long before = budget.used();
        assertTrue(before > least);
        assertEquals(before - least, sorter.spill());
        assertEquals(least, budget.used());
      }
      Cursor first = sorter.finish();
      sorter.reset();
      rows.forEach(row -> sorter.add(row.key(), row.payload()));
      Oracle.assertRows(expected, sorter.finish());
      Oracle.assertRows(expected, first);
    }
    assertEquals(0, budget.used());
  }
}
