package dev.codeword.sort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSink;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics;
import dev.codeword.storage.SpillFile;
import dev.codeword.storage.SpillStorage;
import dev.codeword.testing.CountingStorage;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Shape;
import dev.codeword.testing.Threads;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several threads feed one sort, and several read it. */
class SinksAndRangesTest {
  private final CountingStorage storage = new CountingStorage();

  static IntStream seeds() {
    return Inputs.seeds(120);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void sinksInTheirOrderAndRangesInTheirsGiveTheStableSort(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Row> rows =
        Inputs.random(random, random.nextInt(1 << (seed % 8 == 0 ? 18 : random.nextInt(2, 16))));
    int producers = random.nextInt(random.nextBoolean() ? 3 : 17);
    int ranges = random.nextInt(1, random.nextBoolean() ? 4 : 17);
    MemoryBudget budget =
        MemoryBudget.of(
            Sorter.MIN_BUDGET_BYTES
                + 140_000L * Math.max(producers, ranges)
                + random.nextInt(1 << random.nextInt(10, 24)));
    boolean distinct = random.nextInt(5) == 0;
    SortOptions options = Inputs.options(random).storage(storage);
    List<List<Row>> read;
    try (Sorter sorter = Sorter.open(budget, distinct ? options.distinct() : options)) {
      List<SortSink> sinks = Stream.generate(sorter::openSink).limit(producers).toList();
      int[] cuts =
          IntStream.concat(IntStream.of(0, rows.size()), random.ints(producers, 0, rows.size() + 1))
              .sorted()
              .toArray();
      Threads.each(
          producers + 1,
          i -> {
            try (SortSink own = i == 0 ? null : sinks.get(i - 1)) {
              RowSink sink = own == null ? sorter : own;
              rows.subList(cuts[i], cuts[i + 1]).forEach(row -> sink.add(row.key(), row.payload()));
            }
            return i;
          });
      read = readAll(sorter.finishInRanges(ranges));
    }
    List<Row> sorted = Oracle.sorted(rows);
    assertIterableEquals(
        distinct ? Oracle.distinct(sorted) : sorted, read.stream().flatMap(List::stream).toList());
    for (List<Row> range : distinct ? List.<List<Row>>of() : read) {
      assertEquals((double) rows.size() / ranges, range.size(), 1 + 0.04 * rows.size() / ranges);
    }
    assertEquals(0, budget.used());
    assertEquals(0, storage.open());
  }

  private static List<List<Row>> readAll(List<Cursor> cursors) {
    return Threads.each(
        cursors.size(),
        i -> {
          try (Cursor cursor = cursors.get(i)) {
            return Oracle.read(cursor);
          }
        });
  }

  @Test
  void anyNumberOfSinksCanFollowEachOther() {
    MemoryBudget budget = MemoryBudget.ofMebibytes(1);
    List<Row> rows = Shape.EDGE_BYTES.rows(30_000, 1);
    try (Sorter sorter = Sorter.open(budget, SortOptions.defaults().storage(storage))) {
      for (int from = 0; from < rows.size(); from += 100) {
        try (SortSink sink = sorter.openSink()) {
          rows.subList(from, from + 100).forEach(row -> sink.add(row.key(), row.payload()));
        }
      }
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
    assertTrue(storage.mostOpen() <= 3, storage.mostOpen() + " files");
    assertEquals(0, budget.used());
  }

  @Test
  void whatCannotBeHadIsRefusedAndTheSortGoesOn() {
    MemoryBudget budget = MemoryBudget.of(Sorter.MIN_BUDGET_BYTES);
    List<Row> rows = Shape.RANDOM.rows(20_000, 1);
    try (Sorter sorter = Sorter.open(budget)) {
      SortSink sink = sorter.openSink();
      assertTrue(
          assertThrows(BudgetExceededException.class, sorter::openSink)
              .getMessage()
              .contains("goes on"));
      rows.forEach(row -> sink.add(row.key(), row.payload()));
      assertTrue(
          assertThrows(IllegalStateException.class, sorter::finish)
              .getMessage()
              .contains("sink 1 is still open"));
      sink.close();
      assertThrows(IllegalStateException.class, () -> sink.add(new byte[1]));
      assertTrue(
          assertThrows(BudgetExceededException.class, () -> sorter.finishInRanges(100))
              .getMessage()
              .contains("100 cursors"));
      assertIterableEquals(
          Oracle.sorted(rows),
          readAll(sorter.finishInRanges(2)).stream().flatMap(List::stream).toList());
    }
    assertEquals(0, budget.used());
  }

  @Test
  void theSortDoesNotDependOnItsExecutor() {
    List<Row> rows = Shape.MIXED_WIDTHS.rows(400_000, 1);
    List<Row> expected = Oracle.sorted(rows);
    AtomicInteger offered = new AtomicInteger();
    List<Executor> executors =
        List.of(
            Runnable::run,
            _ -> offered.incrementAndGet(),
            _ -> {
              throw new RejectedExecutionException();
            });
    for (Executor executor : executors) {
      Sorts.check(5 << 20, SortOptions.defaults().threads(3).executor(executor), rows, expected);
    }
    assertTrue(offered.get() > 0);
  }

  /** Once the rows are in runs or in sorted parts, only a merge has work to offer. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theExecutorReachesTheMerges(boolean spills) {
    List<Row> rows = Shape.RANDOM.rows(80_000, 1);
    AtomicInteger offered = new AtomicInteger();
    SortOptions options =
        SortOptions.defaults()
            .threads(2)
            .maxFanIn(4)
            .runGeneration(RunGeneration.TOURNAMENT)
            .executor(_ -> offered.incrementAndGet());
    try (Sorter sorter = Sorter.open(MemoryBudget.ofMebibytes(32), options)) {
      for (int from = 0; from < rows.size(); from += 10_000) {
        rows.subList(from, from + 10_000).forEach(row -> sorter.add(row.key(), row.payload()));
        assertTrue(!spills || sorter.spill() > 0);
      }
      offered.set(0);
      Cursor cursor = sorter.finish();
      assertTrue(offered.getAndSet(0) > 0, "nothing was offered before the last merge");
      Oracle.assertRows(Oracle.sorted(rows), cursor);
      assertTrue(offered.get() > 0, "the last merge offered nothing");
    }
  }

  /** The first spill on another thread waits until the caller has added more rows. */
  @Test
  void spillingOverlapsWithLoading() throws InterruptedException {
    Thread caller = Thread.currentThread();
    CountDownLatch spilling = new CountDownLatch(1);
    CountDownLatch loaded = new CountDownLatch(1);
    SortOptions options =
        SortOptions.defaults()
            .threads(2)
            .storage(storage)
            .cancelWhen(
                () -> {
                  if (!Thread.currentThread().equals(caller)
                      && storage.open() > 0
                      && isSpilling()) {
                    spilling.countDown();
                    Threads.await(loaded);
                  }
                  return false;
                });
    List<Row> added = new ArrayList<>();
    Iterator<Row> rows = Shape.RANDOM.rows(600_000, 1).iterator();
    try (Sorter sorter = Sorter.open(MemoryBudget.ofMebibytes(4), options)) {
      for (int since = 0; since < 1000; since += spilling.getCount() == 0 ? 1 : 0) {
        added.add(rows.next());
        sorter.add(added.getLast().key(), added.getLast().payload());
        if (added.size() % 5000 == 0 && storage.open() > 0) {
          var _ = spilling.await(20, TimeUnit.MILLISECONDS);
        }
      }
      loaded.countDown();
      Oracle.assertRows(Oracle.sorted(added), sorter.finish());
    }
  }

  private static boolean isSpilling() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().endsWith("SpillWriter")));
  }

  /** The sort's own callbacks stand in for another thread that comes at the worst moment. */
  @Test
  void openingASinkAndFinishingExcludeEachOther() {
    AtomicReference<Runnable> intruder = new AtomicReference<>(() -> {});
    List<String> refusals = new ArrayList<>();
    SortOptions options =
        SortOptions.defaults()
            .cancelWhen(
                () -> {
                  intruder.getAndSet(() -> {}).run();
                  return false;
                });
    Consumer<Executable> refuse =
        call -> refusals.add(assertThrows(IllegalStateException.class, call).getMessage());
    List<Row> rows = new ArrayList<>();
    try (Sorter sorter = Sorter.open(MemoryBudget.ofMebibytes(1), options)) {
      while (refusals.isEmpty() && rows.size() < 100) {
        intruder.set(() -> refuse.accept(sorter::finish));
        try (SortSink sink = sorter.openSink()) {
          intruder.set(() -> {});
          rows.add(new Row(new byte[] {(byte) -rows.size()}, new byte[0]));
          sink.add(rows.getLast().key());
        }
      }
      intruder.set(() -> refuse.accept(sorter::openSink));
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
    assertEquals(
        List.of(
            "a sink is being opened; close all sinks before finishing",
            "the sorter is being finished, and takes no more sinks"),
        refusals);
  }

  @Test
  void aLateSinkWaitsForTheMemoryOfOneThatIsSpilling() throws InterruptedException {
    Statistics statistics = new Statistics();
    AtomicReference<Thread> late = new AtomicReference<>();
    SpillStorage startsTheLateOne =
        () ->
            new SpillFile() {
              private final SpillFile file = storage.create();

              @Override
              public void append(MemorySegment bytes) throws IOException {
                Thread thread = late.getAndSet(null);
                if (thread != null) {
                  thread.start();
                  while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
                    LockSupport.parkNanos(100_000);
                  }
                }
                file.append(bytes);
              }

              @Override
              public void read(long position, MemorySegment target) throws IOException {
                file.read(position, target);
              }

              @Override
              public void close() throws IOException {
                file.close();
              }
            };
    SortOptions options = SortOptions.defaults().storage(startsTheLateOne).statistics(statistics);
    SplittableRandom random = new SplittableRandom(1);
    List<Row> rows =
        Stream.generate(
                () -> new Row(Long.toString(random.nextLong()).getBytes(UTF_8), new byte[200]))
            .limit(36_000)
            .toList();
    try (Sorter sorter = Sorter.open(MemoryBudget.ofMebibytes(4), options)) {
      SortSink first = sorter.openSink();
      SortSink second = sorter.openSink();
      Thread thread =
          new Thread(
              () ->
                  rows.subList(20_000, 36_000)
                      .forEach(row -> second.add(row.key(), row.payload())));
      late.set(thread);
      rows.subList(0, 20_000).forEach(row -> first.add(row.key(), row.payload()));
      thread.join();
      first.close();
      second.close();
      Oracle.assertRows(Oracle.sorted(rows), sorter.finish());
    }
    long runs = statistics.get(Statistics.Counter.RUNS);
    assertTrue(runs > 2 && runs < 12, runs + " runs");
  }
}
