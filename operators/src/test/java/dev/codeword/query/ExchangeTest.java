package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ExchangeTest extends QueryRig {
  /** Far more than all buffers hold. */
  private static final int ROWS = 100_000;

  private static final Partitioning HASH = Partitioning.hash(3, "a");
  private static final Query ENDLESS = numbers("a|", Long.MAX_VALUE, i -> i);
  private static final Query ASCENDING = numbers("a|", ROWS, i -> i);

  private final RuntimeException failure = new IllegalStateException("broken");

  @Test
  void aShuffleFeedsConsumersOnTheirOwnThreads() throws InterruptedException, ExecutionException {
    List<Query> inputs = List.of(ASCENDING, numbers("a|", ROWS, i -> i / 7));
    List<Future<List<List<Object>>>> results = new ArrayList<>();
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      for (Cursor part : Query.openAll(budget, Query.shuffle(inputs, HASH), options)) {
        results.add(threads.submit(() -> Table.read(ASCENDING.schema(), part).rows()));
      }
    }
    long rows = 0;
    long values = 0;
    for (Future<List<List<Object>>> result : results) {
      assertEquals(2 * ROWS / 3.0, result.get().size(), ROWS / 20.0);
      rows += result.get().size();
      values += new HashSet<>(result.get()).size();
    }
    assertEquals(2 * ROWS, rows);
    assertEquals(ROWS, values, "each value is in one partition");
  }

  @Test
  void partitionsAreJoinedPairByPairOnOtherThreads() {
    budget = MemoryBudget.ofMebibytes(1);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    List<Query> lefts = ASCENDING.split(HASH);
    List<Query> rights = numbers("a|", ROWS, i -> 2 * i).split(HASH);
    Join join =
        Join.inner("a")
            .where(
                (_, _) -> {
                  threads.add(Thread.currentThread());
                  return true;
                });
    List<Query> joins =
        IntStream.range(0, 3).mapToObj(i -> lefts.get(i).mergeJoin(rights.get(i), join)).toList();
    assertEquals(ROWS / 2, count(Query.merge(joins)));
    assertEquals(3, threads.size());
    assertFalse(threads.contains(Thread.currentThread()));
  }

  @Test
  void aMergeIsStable() {
    Query merged =
        Query.merge(
            LongStream.range(0, 3).mapToObj(n -> numbers("a|n", 2, _ -> 7, _ -> n)).toList());
    assertEquals(
        List.of(0L, 0L, 1L, 1L, 2L, 2L), rows(merged).stream().map(List::getLast).toList());
  }

  @Test
  void oneThreadMayReadThePartitionsLastFirst() {
    List<Query> parts = ASCENDING.split(Partitioning.range("a", 10, ROWS - 20));
    List<Integer> sizes = new ArrayList<>();
    for (Cursor part : Query.openAll(budget, parts, options).reversed()) {
      sizes.add(Table.read(ASCENDING.schema(), part).rows().size());
    }
    assertEquals(List.of(20, ROWS - 30, 10), sizes);
    assertTrue(counted(Counter.SPILLED_ROWS) > ROWS / 2);
  }

  @Test
  void skewCannotDeadlockAManyToManyExchange() {
    budget = MemoryBudget.ofMebibytes(1);
    Query hotFirst = numbers("a|", ROWS, i -> i < ROWS - 50 ? 0 : i);
    Query hotKeys = numbers("a|", ROWS, i -> i / 20_000);
    assertEquals(2 * ROWS, count(Query.merge(Query.shuffle(List.of(hotFirst, hotKeys), HASH))));
  }

  @Test
  void aProducerWaitsForItsOnlyConsumerInsteadOfSpilling() {
    assertEquals(
        2 * ROWS, count(Query.merge(List.of(ASCENDING, numbers("a|", ROWS, i -> ROWS + i)))));
    assertEquals(0, counted(Counter.SPILLED_ROWS));
  }

  @Test
  void aProducersFailureReachesEveryConsumer() {
    List<Query> parts = Query.shuffle(List.of(ENDLESS, failingAt(ROWS)), HASH);
    for (Cursor part : Query.openAll(budget, parts, options)) {
      assertSame(failure, assertThrows(RuntimeException.class, () -> Codes.check(part, () -> {})));
    }
  }

  @Test
  void aFailureInOnePartitionStopsTheOthersAndTheirProducer() {
    List<Query> parts = new ArrayList<>(ENDLESS.split(HASH));
    parts.set(1, failing(parts.get(1), ROWS));
    assertSame(failure, assertThrows(RuntimeException.class, () -> count(Query.merge(parts))));
  }

  private Query failingAt(long value) {
    return failing(ENDLESS, value);
  }

  private Query failing(Query input, long value) {
    return input.filter(
        row -> {
          if (row.getLong("a") >= value) {
            throw failure;
          }
          return true;
        });
  }

  @Test
  void closingEarlyStopsEndlessProducers() {
    Query starving = ENDLESS.filter(_ -> false);
    assertEquals(10, count(Query.merge(ENDLESS.split(HASH)).limit(10)));
    List<Cursor> both =
        Query.openAll(
            budget,
            Query.shuffle(List.of(ENDLESS.filter(row -> row.getLong("a") < ROWS)), HASH),
            options);
    assertTrue(both.getFirst().next());
    both.forEach(Cursor::close);
    Query.merge(List.of(starving)).open(budget, options).close();
  }

  @Test
  void aClosedPartitionDoesNotHoldUpTheOthers() {
    List<Cursor> parts =
        Query.openAll(budget, ASCENDING.split(Partitioning.range("a", ROWS - 5)), options);
    parts.getFirst().close();
    assertEquals(5, Table.read(ASCENDING.schema(), parts.getLast()).rows().size());
    assertEquals(0, counted(Counter.SPILLED_ROWS));
  }

  @Test
  void anInterruptEndsAWaitingConsumer() {
    try (Cursor rows = Query.merge(List.of(ENDLESS.filter(_ -> false))).open(budget, options)) {
      Thread.currentThread().interrupt();
      assertThrows(CancellationException.class, rows::next);
      assertTrue(Thread.interrupted());
    }
  }
}
