package dev.codeword.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.codeword.forest.Forest;
import dev.codeword.forest.MergePolicy;
import dev.codeword.forest.UserKey;
import dev.codeword.key.KeyEncoder;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.MemoryFile;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A rule that came to cut keys elsewhere under its stored name would hide rows from look-ups. */
class GoldenFiltersTest {
  /** Two versions each of twelve names. A name takes four bytes, and a version one. */
  private static final List<Row> ROWS =
      IntStream.range(20, 44)
          .mapToObj(
              i ->
                  new Row(
                      new KeyEncoder(Specimen.SCHEMA)
                          .putText("n" + i / 2)
                          .putLong(-i)
                          .toByteArray(),
                      new byte[] {(byte) i}))
          .toList();

  /** The rules that {@link Specimen} lacks, with the bytes that each takes of a key. */
  static List<Arguments> rules() {
    return List.of(
        arguments("filter-first.run", UserKey.first(3), 3),
        arguments("filter-all-but-last.run", UserKey.allButLast(1), 4),
        arguments("filter-columns.run", UserKey.columns(Specimen.SCHEMA, 1), 4));
  }

  @ParameterizedTest
  @MethodSource("rules")
  void goldenFiltersAreReadAndWritten(String name, UserKey rule, int bytes) throws IOException {
    byte[] golden;
    try (InputStream in = getClass().getResourceAsStream("/golden/" + name)) {
      golden = in.readAllBytes();
    }
    MemoryBudget budget = MemoryBudget.ofMebibytes(1);
    RunSource source = RunSource.of(MemorySegment.ofArray(golden));
    try (RunFile run = RunFile.open(budget, source, ReadOptions.defaults())) {
      run.verifyWith(rule);
      Oracle.assertRows(ROWS, run.scan(budget));
      for (Row row : ROWS) {
        byte[] userKey = Arrays.copyOf(row.key(), bytes);
        Row newest =
            ROWS.stream().filter(r -> Arrays.mismatch(r.key(), userKey) == bytes).findFirst().get();
        assertArrayEquals(
            newest.payload(),
            Forest.get(budget, List.of(Level.of(run)), MergePolicy.newestWins(rule), userKey)
                .orElseThrow());
      }
    }
    assertEquals(0, budget.used());
    assertArrayEquals(golden, MemoryFile.of(ROWS, RunOptions.defaults().filter(rule, 10)).bytes());
  }
}
