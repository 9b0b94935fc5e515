package dev.codeword.cursor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryRunTest {
  private final MemoryBudget budget = MemoryBudget.ofMebibytes(16);

  /** Duplicates share all their bytes, which only just fit a byte, or only just do not. */
  @ParameterizedTest
  @ValueSource(ints = {4, 255, 256})
  void pagesOfOneShapeAndOfManyKeepTheirCounts(int keyBytes) {
    List<Row> rows =
        IntStream.range(0, 3500)
            .mapToObj(i -> new Row(key(keyBytes, i / 2), new byte[i == 1500 ? 3 : i / 3000]))
            .toList();
    try (MemoryRun run = MemoryRun.copyOf(budget, Oracle.cursor(budget, rows));
        Cursor scan = run.scan()) {
      assertEquals(rows, Oracle.read(scan));
      scan.seek(rows.get(2222).key());
      assertEquals(rows.subList(2222, rows.size()), Oracle.read(scan));
      scan.seekLast();
      for (int row = rows.size() - 1; row >= 0; row--) {
        assertTrue(scan.next());
        assertEquals(rows.get(row), new Row(scan.key(), scan.payload()));
        assertEquals(row % 2 == 0, scan.isDuplicate());
      }
    }
  }

  @Test
  void rowsOfOneShapeTakeLittleMoreThanTheirBytes() {
    List<Row> rows = IntStream.range(0, 8000).mapToObj(i -> Row.numbered(key(4, i), i)).toList();
    try (MemoryRun _ = MemoryRun.copyOf(budget, Oracle.cursor(budget, rows))) {
      assertTrue(budget.used() < 16L * rows.size(), () -> budget.used() + " bytes");
    }
  }

  /** Offsets in a page have 16 bits, unless one row is longer than that. */
  @ParameterizedTest
  @ValueSource(ints = {65_526, 65_527, 65_528, 65_531, 65_532})
  void rowsThatJustFillAPageAreKeptWhole(int payloadBytes) {
    List<Row> rows =
        List.of(
            new Row(key(4, 1), new byte[payloadBytes]),
            new Row(key(4, 2), new byte[0]),
            new Row(key(4, 2), new byte[1]));
    try (MemoryRun run = MemoryRun.copyOf(budget, Oracle.cursor(budget, rows))) {
      Oracle.assertRows(rows, run.scan());
    }
  }

  private static byte[] key(int length, int number) {
    return ByteBuffer.allocate(length).putInt(length - Integer.BYTES, number).array();
  }
}
