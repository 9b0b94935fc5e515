package dev.codeword.soak;

import static dev.codeword.soak.Workload.require;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.soak.Fault.Kind;
import dev.codeword.sort.RunGeneration;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.SortSink;
import dev.codeword.sort.Sorter;
import dev.codeword.storage.SpillStorage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Concurrent sorts of random sizes and options in one folder and one budget, most with a fault.
 * Each must give the right rows or throw for its fault, and leave no memory behind.
 */
final class Storm {
  private static final int WORKERS = 4;
  private static final int MAX_THREADS = 16;

  /** A sort's share is up to this large, which is large enough for huge pages. */
  private static final int MAX_SHARE_BYTES = 32 << 20;

  private final MemoryBudget budget = MemoryBudget.of((long) WORKERS * MAX_SHARE_BYTES);
  private final Map<String, Integer> outcomes = new ConcurrentSkipListMap<>();
  private final SpillStorage storage;
  private final AtomicLong seeds;
  private volatile boolean stopped;

  Storm(Path folder, long seed) {
    storage = SpillStorage.in(folder);
    seeds = new AtomicLong(seed);
  }

  /** Sorts for so long, and returns how often each outcome came about. */
  String rage(Duration duration) throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    Callable<Boolean> worker =
        () -> {
          try {
            do {
              outcomes.merge(trial(seeds.getAndIncrement()), 1, Integer::sum);
            } while (!stopped && System.nanoTime() - start < duration.toNanos());
            return true;
          } finally {
            stopped = true;
          }
        };
    try (ExecutorService workers = Executors.newFixedThreadPool(WORKERS)) {
      for (Future<Boolean> result : workers.invokeAll(Collections.nCopies(WORKERS, worker))) {
        result.get();
      }
    }
    require(budget.used() == 0, "memory is left in " + budget);
    return outcomes.toString();
  }

  private String trial(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    MemoryBudget share =
        budget.share(Math.max(Sorter.MIN_BUDGET_BYTES, anyScale(random, MAX_SHARE_BYTES)));
    Fault fault = new Fault(pick(random, Kind.values()), anyScale(random, 512));
    try {
      String outcome = sort(random, share, fault);
      require(share.used() == 0, "memory is left in " + share);
      return outcome;
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          "the sort with %s failed; it comes first with --seed %d".formatted(fault.kind, seed), e);
    } finally {
      var _ = Thread.interrupted();
    }
  }

  private String sort(SplittableRandom random, MemoryBudget share, Fault fault) {
    int keyLength = anyScale(random, 256);
    int payloadLength = Long.BYTES + anyScale(random, 4096);
    long count = random.nextLong(4 * share.limit()) / (keyLength + payloadLength + 16);
    Workload rows =
        new Workload(random.nextLong(), count, keyLength, payloadLength, 2 << random.nextInt(8));
    // A sink, like a cursor, takes less than a sort's least budget.
    int most = Math.clamp(share.limit() / (2 * Sorter.MIN_BUDGET_BYTES), 1, MAX_THREADS);
    int sinks = random.nextBoolean() ? 0 : random.nextInt(most + 1);
    int cursors = random.nextBoolean() ? 1 : random.nextInt(most) + 1;
    SortOptions options =
        SortOptions.defaults()
            .threads(1 + anyScale(random, 4 * MAX_THREADS) % MAX_THREADS)
            .maxFanIn(2 + anyScale(random, 64))
            .runGeneration(pick(random, RunGeneration.values()));
    boolean early = fault.kind == Kind.EARLY_CLOSE;
    try (Sorter sorter = Sorter.open(share, fault.plantIn(options, storage))) {
      long checksum = sinks == 0 ? rows.addTo(sorter) : addThroughSinks(rows, sorter, sinks);
      if (!early || random.nextBoolean()) {
        long limit = early ? random.nextLong(count + 1) : Long.MAX_VALUE;
        List<Cursor> ranges = sorter.finishInRanges(cursors);
        List<Workload.Range> read = together(ranges, range -> rows.read(range, limit));
        if (!early) {
          rows.verify(read, checksum);
        }
      }
    } catch (RuntimeException e) {
      if (!fault.explains(e)) {
        throw e;
      }
      return fault.kind.toString();
    }
    require(fault.kind != Kind.IO_ERROR || !fault.hasStruck(), "an I/O error was swallowed");
    return early ? fault.kind.toString() : "SORTED";
  }

  private static long addThroughSinks(Workload rows, Sorter sorter, int count) {
    List<SortSink> sinks = Stream.generate(sorter::openSink).limit(count).toList();
    return together(sinks, sink -> rows.addTo(sink, sinks.indexOf(sink), count)).stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  /** Uses and closes each of some things on a thread of its own, the first on this one. */
  private static <T extends AutoCloseable, R> List<R> together(List<T> things, Function<T, R> use) {
    List<FutureTask<R>> tasks = new ArrayList<>();
    for (T thing : things) {
      tasks.add(
          new FutureTask<>(
              () -> {
                try (thing) {
                  return use.apply(thing);
                }
              }));
    }
    // Closing waits for the threads, whatever interrupts come.
    try (ExecutorService threads = Executors.newThreadPerTaskExecutor(Thread::new)) {
      tasks.stream().skip(1).forEach(threads::execute);
      tasks.getFirst().run();
    }
    // When a sort fails, the threads that did not meet the fault only hear that it has ended.
    Optional<Throwable> failure =
        tasks.stream()
            .filter(task -> task.state() == Future.State.FAILED)
            .map(FutureTask::exceptionNow)
            .min(Comparator.comparing(thrown -> thrown.getClass() == IllegalStateException.class));
    if (failure.isPresent()) {
      throw failure.get() instanceof RuntimeException e
          ? e
          : new IllegalStateException(failure.get());
    }
    return tasks.stream().map(FutureTask::resultNow).toList();
  }

  /** Returns a number below {@code bound}, a small one as readily as a large one. */
  private static int anyScale(SplittableRandom random, int bound) {
    return random.nextInt(bound >> random.nextInt(7));
  }

  private static <T> T pick(SplittableRandom random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
