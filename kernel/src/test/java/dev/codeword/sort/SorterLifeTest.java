package dev.codeword.sort;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.ProgressListener.Phase;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** A sorter from opening to closing, and its misuse. */
class SorterLifeTest {
  private final MemoryBudget budget = MemoryBudget.of(Sorter.MIN_BUDGET_BYTES);

  @Test
  void theCursorOutlivesTheSorter() {
    Sorter sorter = Sorter.open(budget);
    sorter.add(new byte[] {1});
    try (Cursor rows = sorter.finish()) {
      assertThrows(IllegalStateException.class, () -> sorter.add(new byte[1]));
      assertThrows(IllegalStateException.class, sorter::finish);
      sorter.close();
      assertEquals(List.of(new Row(new byte[] {1}, new byte[0])), Oracle.read(rows));
      assertFalse(rows.next());
      assertFalse(rows.canSeek());
    }
    assertEquals(0, budget.used());
  }

  /** Closing a shared arena would stop every thread. */
  @Test
  void aSmallSortClosesNoArena() {
    MemoryBudget ample = MemoryBudget.ofMebibytes(1024);
    MemorySegment rows;
    try (Cursor cursor = Sorts.sort(ample, SortOptions.defaults(), Shape.RANDOM.rows(1000, 1))) {
      assertTrue(cursor.next());
      rows = cursor.segment();
    }
    assertTrue(rows.scope().isAlive());
    assertEquals(0, ample.used());
  }

  @Test
  void aClosedSorterTakesNoRows() {
    Sorter sorter = Sorter.open(budget);
    sorter.add(new byte[1]);
    sorter.close();
    assertThrows(IllegalStateException.class, () -> sorter.add(new byte[1]));
    assertEquals(0, budget.used());
  }

  @Test
  void aBadRowAddsNothing() {
    MemorySegment freed;
    try (Arena arena = Arena.ofConfined()) {
      freed = arena.allocate(100);
    }
    try (Sorter sorter = Sorter.open(budget)) {
      assertThrows(IndexOutOfBoundsException.class, () -> sorter.add(new byte[4], 2, 3));
      assertThrows(IllegalStateException.class, () -> sorter.add(freed, 0, 8));
      sorter.add(MemorySegment.ofArray(new byte[] {5, 6}), 1, 1);
      Oracle.assertRows(List.of(new Row(new byte[] {6}, new byte[0])), sorter.finish());
    }
  }

  @Test
  void shortRowsDoNotShareThePageOfALongRowThatFailed() {
    MemorySegment freed;
    try (Arena arena = Arena.ofConfined()) {
      freed = arena.allocate(2 << 20);
    }
    List<Row> rows = Shape.RANDOM.rows(300_000, 1);
    try (Sorter sorter = Sorter.open(MemoryBudget.ofMebibytes(7))) {
      assertThrows(IllegalStateException.class, () -> sorter.add(freed, 0, 2 << 20));
      rows.forEach(row -> sorter.add(row.key(), row.payload()));
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
  }

  @Test
  void progressPassesThroughEveryPhase() {
    Map<Phase, Long> last = new LinkedHashMap<>();
    SortOptions options =
        SortOptions.defaults().maxFanIn(2).progress((phase, rows, _) -> last.put(phase, rows));
    List<Row> rows = Shape.RANDOM.rows(50_000, 1);
    Oracle.assertRows(Oracle.sorted(rows), Sorts.sort(budget, options, rows));
    assertEquals(List.of(Phase.values()), List.copyOf(last.keySet()));
    assertEquals(List.of(50_000L, 50_000L, 50_000L), List.copyOf(last.values()));
  }

  @Test
  void cancellingClosesTheSorter() {
    AtomicBoolean cancelled = new AtomicBoolean();
    try (Sorter sorter = Sorter.open(budget, SortOptions.defaults().cancelWhen(cancelled::get))) {
      List<Row> rows = Shape.RANDOM.rows(50_000, 1);
      rows.forEach(row -> sorter.add(row.key()));
      cancelled.set(true);
      var e =
          assertThrows(
              CancellationException.class, () -> rows.forEach(row -> sorter.add(row.key())));
      assertEquals(0, budget.used());
      assertSame(e, assertThrows(IllegalStateException.class, sorter::finish).getCause());
    }
  }

  @Test
  void runsAndRowsMixInTheOrderOfAdding() {
    MemoryBudget larger = MemoryBudget.ofMebibytes(1);
    List<Row> rows = Shape.EDGE_BYTES.rows(3000, 1);
    try (Sorter sorter = Sorter.open(larger)) {
      rows.subList(0, 1000).forEach(row -> sorter.add(row.key(), row.payload()));
      sorter.addRun(Oracle.cursor(larger, Oracle.sorted(rows.subList(1000, 2000))));
      sorter.addRun(Oracle.cursor(larger, List.of()));
      rows.subList(2000, 3000).forEach(row -> sorter.add(row.key(), row.payload()));
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
    assertTrue(larger.peak() > 0 && larger.used() == 0);
  }
}
