package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSource;
import dev.codeword.forest.Forest;
import dev.codeword.forest.MergePolicy;
import dev.codeword.forest.VersionedKey;
import dev.codeword.forest.VersionedKey.Kind;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.row.Schema;
import dev.codeword.run.RangeTombstone;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Sources that have their rows only once, or are slow to have any. */
class SourcesTest extends QueryRig {
  private static final KeySchema A = Table.integers("a");

  private final AtomicInteger generated = new AtomicInteger();

  SourcesTest() {
    budget = MemoryBudget.ofMebibytes(4);
  }

  private Predicate<KeyEncoder> upTo(int rows) {
    return row -> {
      int number = generated.getAndIncrement();
      row.putLong(number);
      return number < rows;
    };
  }

  private static Query selfJoin(Query source) {
    return source.sort("a").mergeJoin(source.sort("a"), Join.inner("a"));
  }

  @Test
  void rangeTombstonesAreRefusedUntilAReadHasAppliedThem() {
    NavigableMap<byte[], byte[]> memtable = new TreeMap<>(Arrays::compareUnsigned);
    memtable.put(VersionedKey.of(new byte[] {1}, 1, Kind.VALUE), new byte[0]);
    memtable.put(VersionedKey.of(new byte[] {5}, 1, Kind.VALUE), new byte[0]);
    MergePolicy deleting =
        MergePolicy.versioned()
            .deleting(List.of(new RangeTombstone(new byte[] {0}, new byte[] {2}, 2)));
    Function<MergePolicy, Cursor> rows =
        policy -> Forest.merge(budget, List.of(Cursor.of(budget, RowSource.of(memtable))), policy);
    Supplier<Cursor> stored = () -> rows.apply(deleting.retaining(1));
    for (Executable use :
        List.<Executable>of(
            () -> Duplicates.remove(stored.get()),
            () -> Duplicates.count(budget, stored.get()),
            () -> SetOperation.UNION.of(budget, rows.apply(deleting.asOf(2)), stored.get()),
            () -> count(Query.from(stored, Schema.of(A))))) {
      String message = assertThrows(IllegalArgumentException.class, use).getMessage();
      assertTrue(message.contains("range tombstones"), message);
    }
    try (Cursor read = Duplicates.remove(rows.apply(deleting.asOf(2)))) {
      assertTrue(read.next());
      assertEquals(5, read.key()[0]);
      assertFalse(read.next());
    }
  }

  @Test
  void aCallWithoutABudgetClosesItsCursors() {
    Cursor rows = numbers(Schema.of(A), 1, i -> i);
    assertThrows(NullPointerException.class, () -> Duplicates.count(null, rows));
    assertThrows(IllegalStateException.class, rows::next);
  }

  @Test
  void allUsesOfAGeneratorGetItsRowsFromOnePass() {
    assertEquals(5, count(selfJoin(Query.generate(A, upTo(5)))));
    assertEquals(6, generated.get());
  }

  @Test
  void usesOnSeveralThreadsOvertakeEachOtherAndLeaveEarly() {
    Query source = Query.generate(A, upTo(20_000));
    Query all = Query.merge(List.of(source.limit(300), source, source.filter(_ -> true), source));
    long[] sum = {0};
    assertEquals(60_300, run(all, row -> sum[0] += row.getLong("a")));
    assertEquals(3 * 19_999L * 10_000 + 299 * 150, sum[0]);
  }

  @Test
  void aUseThatIsStoppedLosesNoRowsOfAnother() {
    Query source = Query.generate(A, upTo(200_000));
    assertEquals(200_001, count(Query.merge(List.of(source)).limit(1).unionAll(source)));
  }

  @Test
  void aGeneratorsFailureIsThatOfAllItsUses() {
    Predicate<KeyEncoder> rows = upTo(9);
    Query source = Query.generate(A, row -> rows.test(row) && 1 / (generated.get() - 3) < 2);
    for (Cursor use : Query.openAll(budget, List.of(source, source), options)) {
      assertThrows(ArithmeticException.class, use::next);
    }
  }

  @Test
  void oneUseSpillsNothingAndEachOpeningAsksAgain() {
    Query source = Query.generate(A, upTo(1000));
    assertEquals(1000, count(source));
    generated.set(0);
    assertEquals(1000, count(source));
    assertEquals(0, counted(Counter.SPILLED_ROWS));
  }

  @Test
  void anIterableWithOneIteratorIsSharedOrRefused() {
    Iterator<Integer> once = List.of(1, 2, 3).iterator();
    assertEquals(3, count(selfJoin(Query.of(A, () -> once, (n, row) -> row.putLong(n)))));

    Iterator<Integer> twice = List.of(1, 2, 3).iterator();
    Query plain = Query.of(A, () -> twice, (n, row) -> row.putLong(n));
    Query negated = Query.of(A, () -> twice, (n, row) -> row.putLong(-n));
    String message =
        assertThrows(IllegalArgumentException.class, () -> count(plain.unionAll(negated)))
            .getMessage();
    assertTrue(message.contains("only once"), message);
  }

  @Test
  void aGeneratorIsCancelledBetweenAnyTwoRows() {
    Query slow = Query.generate(A, upTo(1000));
    QueryOptions cancelling = options.cancelWhen(() -> generated.get() == 3);
    assertThrows(CancellationException.class, () -> slow.forEach(budget, cancelling, _ -> {}));
    assertEquals(3, generated.get());
  }

  @Test
  void aGeneratorThatPutsNothingIsAnErrorAndDoesNotSpin() {
    String message =
        assertThrows(IllegalStateException.class, () -> count(Query.generate(A, _ -> true)))
            .getMessage();
    assertTrue(message.contains("'a'"), message);
  }

  /** Returns a source that never has a row and never ends, and counts how often it was asked. */
  private Query idle() {
    return Query.from(
        () -> Cursor.of(MemoryBudget.ofMebibytes(1), _ -> generated.incrementAndGet() > 0),
        Schema.of(A));
  }

  @Test
  void aSourceWithNothingYetIsCancelled() {
    QueryOptions cancelling = options.cancelWhen(() -> generated.get() > 3);
    assertThrows(CancellationException.class, () -> idle().forEach(budget, cancelling, _ -> {}));
  }

  @Test
  void aSourceWithNothingYetDoesNotHoldUpTheCloseOfAnExchange() throws InterruptedException {
    List<Cursor> parts = Query.openAll(budget, idle().split(Partitioning.hash(2, "a")), options);
    // An interrupt gets the reader out, and leaves the producer waiting for a row.
    Thread reader =
        new Thread(() -> assertThrows(CancellationException.class, parts.getFirst()::next));
    reader.start();
    while (generated.get() < 3) {
      Thread.sleep(1);
    }
    reader.interrupt();
    reader.join();
    parts.forEach(Cursor::close);
  }
}
