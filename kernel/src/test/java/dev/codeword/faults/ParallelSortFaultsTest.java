package dev.codeword.faults;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.SortSink;
import dev.codeword.sort.Sorter;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import dev.codeword.testing.Threads;
import dev.codeword.testing.WatchedDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fault or a close on any thread of a sort reaches the others, and leaves nothing behind. */
class ParallelSortFaultsTest {
  private enum Fault {
    IO_ERROR,
    CANCELLATION,
    INTERRUPT,
    CLOSE
  }

  private static final List<Row> ROWS =
      Shape.EDGE_BYTES.rows(16_000, 1).stream()
          .map(row -> new Row(row.key(), Arrays.copyOf(row.payload(), 500)))
          .toList();

  private static final List<Row> SORTED = Oracle.sorted(ROWS);

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"0, 2, 1", "0, 16, 3", "3, 2, 3", "16, 16, 16"})
  void aFaultAtAnyOperationEndsTheSortOrComesTooLate(int sinks, int threads, int ranges)
      throws InterruptedException {
    int struck = 0;
    Fault[] faults = Fault.values();
    for (int n = 0, round = 0; n < 3000; n += 1 + n / 3, round++) {
      struck += attempt(sinks, threads, ranges, faults[round % faults.length], n) ? 1 : 0;
    }
    assertTrue(struck > 10, struck + " faults struck");
  }

  private boolean attempt(int sinks, int threads, int ranges, Fault fault, int operation)
      throws InterruptedException {
    MemoryBudget budget = MemoryBudget.ofMebibytes(4);
    AtomicInteger left = new AtomicInteger(operation);
    AtomicReference<Sorter> opened = new AtomicReference<>();
    AtomicReference<Thread> closer = new AtomicReference<>();
    WatchedDisk disk =
        new WatchedDisk(
            (_, _) -> {
              if (left.getAndDecrement() == 0) {
                switch (fault) {
                  case IO_ERROR -> throw new IOException("planted");
                  case INTERRUPT -> Thread.currentThread().interrupt();
                  case CLOSE -> closer.set(Thread.ofPlatform().start(opened.get()::close));
                  case CANCELLATION -> {}
                }
              }
            });
    SortOptions options =
        SortOptions.defaults()
            .threads(threads)
            .tempDirectory(disk.watch(dir))
            .cancelWhen(() -> fault == Fault.CANCELLATION && left.get() < 0);
    boolean struck = false;
    try (Sorter sorter = Sorter.open(budget, options)) {
      opened.set(sorter);
      assertIterableEquals(SORTED, sort(sorter, sinks, ranges));
    } catch (UncheckedIOException | IllegalStateException e) {
      assertTrue(left.get() < 0, e::toString);
      Throwable cause =
          e instanceof IllegalStateException && e.getCause() != null ? e.getCause() : e;
      if (fault != Fault.CLOSE) {
        assertEquals(
            fault == Fault.IO_ERROR ? UncheckedIOException.class : CancellationException.class,
            cause.getClass());
      }
      struck = true;
    }
    Thread.interrupted();
    if (closer.get() != null) {
      closer.get().join();
    }
    assertEquals(0, budget.used(), fault + " at " + operation);
    assertEquals(0, disk.openFiles());
    assertFalse(Threads.anyWorker());
    return struck;
  }

  private static List<Row> sort(Sorter sorter, int sinks, int ranges) {
    List<SortSink> opened = Stream.generate(sorter::openSink).limit(sinks).toList();
    Threads.each(
        sinks,
        i -> {
          try (SortSink sink = opened.get(i)) {
            ROWS.subList(ROWS.size() * i / sinks, ROWS.size() * (i + 1) / sinks)
                .forEach(row -> sink.add(row.key(), row.payload()));
          }
          return i;
        });
    ROWS.subList(0, sinks == 0 ? ROWS.size() : 0)
        .forEach(row -> sorter.add(row.key(), row.payload()));
    List<Cursor> cursors = sorter.finishInRanges(ranges);
    return Threads.each(
            ranges,
            i -> {
              try (Cursor cursor = cursors.get(i)) {
                return Oracle.read(cursor);
              }
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  @Test
  void rangesCanBeClosedUnreadInAnyOrder() {
    for (int mebibytes : new int[] {3, 64}) {
      MemoryBudget budget = MemoryBudget.ofMebibytes(mebibytes);
      WatchedDisk disk = new WatchedDisk((_, _) -> {});
      List<Cursor> cursors;
      try (Sorter sorter =
          Sorter.open(budget, SortOptions.defaults().threads(4).tempDirectory(disk.watch(dir)))) {
        ROWS.forEach(row -> sorter.add(row.key(), row.payload()));
        cursors = sorter.finishInRanges(3);
      }
      assertTrue(cursors.get(2).next());
      cursors.get(2).close();
      cursors.get(1).close();
      List<Row> first = Oracle.read(cursors.getFirst());
      assertIterableEquals(SORTED.subList(0, first.size()), first);
      cursors.getFirst().close();
      assertEquals(0, budget.used());
      assertEquals(0, disk.openFiles());
    }
  }
}
