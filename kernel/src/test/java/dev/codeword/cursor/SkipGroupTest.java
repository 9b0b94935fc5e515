package dev.codeword.cursor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.sort.Sorter;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SkipGroupTest {
  private final MemoryBudget budget = MemoryBudget.ofMebibytes(16);

  /** The groups have from one row to several batches, and a merge has them as its picks. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 4, 5})
  void givesTheGroupsOfAPrefixWithTheirSizes(int prefixBytes) {
    Random random = new Random(prefixBytes);
    for (int inputs : new int[] {1, 3}) {
      Map<String, Long> expected = new TreeMap<>();
      List<Cursor> sorted =
          Stream.generate(() -> sorted(random, prefixBytes, expected)).limit(inputs).toList();
      try (Cursor rows = Merge.of(budget, sorted)) {
        for (var group : expected.entrySet()) {
          assertTrue(rows.next());
          assertEquals(group.getKey(), new String(rows.key(), 0, prefixBytes, UTF_8));
          assertEquals(group.getValue(), 1 + rows.skipGroup(prefixBytes));
          assertThrows(IllegalStateException.class, () -> rows.skipGroup(prefixBytes));
        }
        assertFalse(rows.next());
      }
    }
  }

  /** Marks made ahead for one prefix must serve neither another prefix nor another batch. */
  @ParameterizedTest
  @CsvSource({"1, 0", "3, 1", "12, 0", "200, 0", "200, 1", "3000, 1", "200, 300"})
  void mixesWithOtherPrefixesStepsAndSeeks(int meanRows, int padding) {
    Random random = new Random(meanRows);
    List<Row> all =
        Oracle.sorted(
            IntStream.range(0, 20_000)
                .mapToObj(i -> Row.numbered(digits(random.nextInt(20_000 / meanRows), padding), i))
                .toList());
    try (MemoryRun run = MemoryRun.copyOf(budget, Oracle.cursor(budget, all));
        Cursor rows = run.scan()) {
      for (int pass = 0; pass < 2; pass++, rows.seek(new byte[0])) {
        for (int row = 0; row < all.size() - 1000 * (1 - pass); row++) {
          assertTrue(rows.next());
          byte[] key = all.get(row).key();
          assertArrayEquals(all.get(row).payload(), rows.payload());
          if (random.nextInt(10) > 0) {
            int prefix = random.nextInt(20) == 0 ? key.length - 1 : key.length;
            int first = row;
            while (row + 1 < all.size()
                && all.get(row + 1).key().length >= prefix
                && Arrays.equals(key, 0, prefix, all.get(row + 1).key(), 0, prefix)) {
              row++;
            }
            assertEquals(row - first, rows.skipGroup(prefix));
          }
        }
      }
    }
  }

  /** Padding makes a run describe its rows in another way. */
  private static byte[] digits(int number, int padding) {
    return (100_000 + number + "-".repeat(number % 2 * padding)).getBytes(UTF_8);
  }

  private Cursor sorted(Random random, int prefixBytes, Map<String, Long> counts) {
    try (Sorter sorter = Sorter.open(budget)) {
      for (int row = 0; row < 5000; row++) {
        String key = Integer.toString(random.nextInt(10_000, 40_000));
        counts.merge(key.substring(0, prefixBytes), 1L, Long::sum);
        sorter.add(key.getBytes(UTF_8));
      }
      return sorter.finish();
    }
  }
}
