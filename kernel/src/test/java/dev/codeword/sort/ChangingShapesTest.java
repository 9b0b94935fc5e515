package dev.codeword.sort;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.key.ColumnBatch;
import dev.codeword.key.ColumnVector;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every path of the sort gives the same rows and codes, however the data changes in mid-load. */
class ChangingShapesTest {
  static IntStream seeds() {
    return Inputs.seeds(250);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void rowsAndBatchesSortAsTheJdkDoes(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Row> rows =
        Inputs.random(random, random.nextInt(1 << (seed % 16 == 0 ? 18 : random.nextInt(4, 16))));
    MemoryBudget budget =
        MemoryBudget.of(Sorter.MIN_BUDGET_BYTES + random.nextInt(1 << random.nextInt(16, 26)));
    boolean distinct = random.nextInt(5) == 0;
    SortOptions options = Inputs.options(random);
    try (Sorter sorter = Sorter.open(budget, distinct ? options.distinct() : options)) {
      for (int from = 0, to; from < rows.size(); from = to) {
        to = Math.min(rows.size(), from + random.nextInt(3000));
        if (random.nextBoolean()) {
          rows.subList(from, to).forEach(row -> sorter.add(row.key(), row.payload()));
        } else {
          sorter.add(batchOf(rows.subList(from, to)));
        }
      }
      Oracle.assertRows(
          distinct ? Oracle.distinct(Oracle.sorted(rows)) : Oracle.sorted(rows), sorter.finish());
    }
    assertEquals(0, budget.used());
  }

  static IntStream fewSeeds() {
    return Inputs.seeds(40);
  }

  /** These are partitioned without a search, in each layout. */
  @ParameterizedTest
  @MethodSource("fewSeeds")
  void evenlySpreadNumbersSortAsTheJdkDoes(int seed) {
    int length = new int[] {6, 8, 11, 18}[seed % 4];
    List<Row> rows =
        IntStream.range(0, 24_000)
            .mapToObj(Inputs.numbers(new SplittableRandom(seed), length))
            .map(key -> new Row(key, new byte[0]))
            .toList();
    var _ = Sorts.check(1 << 20, SortOptions.defaults(), rows, Oracle.sorted(rows));
  }

  private static ColumnBatch batchOf(List<Row> rows) {
    boolean bare = rows.stream().allMatch(row -> row.payload().length == 0);
    ColumnBatch batch =
        ColumnBatch.of(List.of(ColumnVector.raw()), bare ? List.of() : List.of(ColumnVector.raw()))
            .reset(rows.size());
    for (int column = 0; column < batch.vectors().size(); column++) {
      ColumnVector vector = batch.vectors().get(column);
      for (int row = 0, at = 0; row < rows.size(); row++) {
        byte[] bytes = column == 0 ? rows.get(row).key() : rows.get(row).payload();
        System.arraycopy(bytes, 0, vector.bytesWithRoom(at + bytes.length), at, bytes.length);
        at += bytes.length;
        vector.offsets()[row + 1] = at;
      }
    }
    return batch;
  }

  /** A radix sort plays no matches, so the counter shows which way a load went. */
  @Test
  void theTreeMergesNaturalRuns() {
    List<Row> random = Shape.LONG_PREFIXES.rows(60_000, 1);
    List<Row> sorted = Oracle.sorted(random);
    List<Row> late = new ArrayList<>(sorted);
    for (int i = 100; i < late.size(); i += 100) {
      Collections.rotate(late.subList(i - 60, i), -1);
    }
    List<Row> stretches = new ArrayList<>(random);
    List<Row> prefix = new ArrayList<>(random);
    List<Row> suffix = new ArrayList<>(random);
    IntStream.range(0, 6)
        .forEach(i -> stretches.subList(i * 10_000, (i + 1) * 10_000).sort(Row.BY_KEY));
    prefix.subList(0, 50_000).sort(Row.BY_KEY);
    suffix.subList(10_000, 60_000).sort(Row.BY_KEY);
    for (List<Row> rows : List.of(late, stretches, prefix, suffix)) {
      long matches = matches(rows);
      assertTrue(matches > 0 && matches < 3L * rows.size(), matches + " matches");
    }
    assertEquals(0, matches(sorted));
    assertEquals(0, matches(random));
  }

  private static long matches(List<Row> rows) {
    return Sorts.check(64 << 20, SortOptions.defaults(), rows, Oracle.sorted(rows))
        .get(Statistics.Counter.ROW_COMPARISONS);
  }

  @Test
  void bareWordsTakeAWordEach() {
    List<Row> rows =
        Shape.RANDOM.rows(600_000, 1).stream()
            .map(row -> new Row(Arrays.copyOf(row.key(), 8), new byte[0]))
            .toList();
    assertEquals(
        0,
        Sorts.check(7 << 20, SortOptions.defaults(), rows, Oracle.sorted(rows))
            .get(Statistics.Counter.SPILLED_ROWS));
  }
}
