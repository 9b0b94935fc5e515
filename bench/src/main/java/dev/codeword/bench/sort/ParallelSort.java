package dev.codeword.bench.sort;

import dev.codeword.bench.check.ColumnReader;
import dev.codeword.bench.check.Digest;
import dev.codeword.bench.check.WrongOutputException;
import dev.codeword.bench.data.Dataset;
import dev.codeword.bench.data.Table;
import dev.codeword.bench.harness.Scratch;
import dev.codeword.bench.harness.Trial;
import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.SortSink;
import dev.codeword.sort.Sorter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sort on several threads: each adds its part of the table through a sink, and decodes one range
 * of the result. It notes for how long no more than one thread could work.
 */
final class ParallelSort implements Trial {
  static final String SERIAL = "serial_ns_per_row";

  private final Table table;
  private final Table sorted;
  private final int threads;
  private final long budgetBytes;
  private final Scratch scratch;
  private final ExecutorService pool = Executors.newCachedThreadPool();
  private final AtomicLong helpedNanos = new AtomicLong();
  private List<Digest> ranges = List.of();
  private long serialNanos;

  ParallelSort(Dataset data, int threads, long budgetBytes, Scratch scratch) {
    table = data.table();
    sorted = data.sortedTable();
    this.threads = threads;
    this.budgetBytes = budgetBytes;
    this.scratch = scratch;
  }

  @Override
  public void run() throws Exception {
    long start = System.nanoTime();
    SortOptions options =
        SortOptions.defaults().threads(threads).tempDirectory(scratch.path()).executor(this::help);
    try (Sorter sorter = Sorter.open(MemoryBudget.of(budgetBytes), options)) {
      List<SortSink> sinks = Stream.generate(sorter::openSink).limit(threads).toList();
      serialNanos = System.nanoTime() - start;
      var _ =
          onEachThread(
              i -> {
                try (SortSink sink = sinks.get(i)) {
                  table.feedColumns(rowAt(i), rowAt(i + 1), sink::add);
                  return i;
                }
              });
      helpedNanos.set(0);
      start = System.nanoTime();
      List<Cursor> cursors = sorter.finishInRanges(threads);
      serialNanos += System.nanoTime() - start;
      ranges = onEachThread(i -> ColumnReader.read(cursors.get(i), table.batch()));
      start = System.nanoTime();
      cursors.forEach(Cursor::close);
      serialNanos += System.nanoTime() - start - helpedNanos.get() / (threads - 1);
    }
  }

  /** Counts the time that a helper works, which any number of threads could share. */
  private void help(Runnable work) {

    pool.execute(
        () -> {
          long start = System.nanoTime();
          work.run();
          helpedNanos.addAndGet(System.nanoTime() - start);
        });
  }

  private int rowAt(int part) {
    return (int) ((long) table.rows() * part / threads);
  }

  private <T> List<T> onEachThread(IntFunction<T> work)
      throws InterruptedException, ExecutionException {
    List<Future<T>> others =
        IntStream.range(1, threads).mapToObj(i -> pool.submit(() -> work.apply(i))).toList();
    List<T> results = new ArrayList<>(List.of(work.apply(0)));
    for (Future<T> other : others) {
      results.add(other.get());
    }
    return results;
  }

  @Override
  public void check() {
    int from = 0;
    for (Digest range : ranges) {
      range.require(sorted.columnDigest(from, from + (int) range.rows()));
      from += (int) range.rows();
    }
    WrongOutputException.requireEqual("rows", sorted.rows(), from);
  }

  @Override
  public Map<String, Double> notes() {
    return Map.of(SERIAL, (double) serialNanos / table.rows());
  }

  @Override
  public void close() throws IOException {
    pool.close();
    scratch.close();
  }
}
