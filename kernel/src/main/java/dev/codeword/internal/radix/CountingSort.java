package dev.codeword.internal.radix;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.RowWindow;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.load.Workspace;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.thread.Workers;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts bare rows of few keys by counting them. No row moves, and a key's rows all lie in one. */
final class CountingSort {
  /** A key's part of a table and of the one that it has outgrown, or of a table and its sort. */
  private static final int BYTES_PER_KEY = 64;

  /** A batch, and the counts of a word sort. */
  private static final int FIXED_BYTES = 16 * 1024;

  /** Beyond this, too many rows miss the caches. */
  private static final int MAX_KEYS = 1 << 17;

  /** A key must stand for so many rows, or sorting the keys would be the whole work again. */
  private static final int ROWS_PER_KEY = 16;

  private static final int MIN_ROWS = 4096;

  private CountingSort() {}

  /**
   * Returns the rows in order, cut into streams of equal length, or null unless they are bare and
   * have few keys.
   *
   * @param wholeKeys whether the rows of a key must be in one stream
   */
  static @Nullable List<BatchSource> trySort(
      List<Stretch> rows, Workspace whole, int streams, boolean wholeKeys) {
    int total = Stretch.rowsIn(rows);
    RowLayout layout = total < MIN_ROWS ? null : Stretch.bareLayoutOf(rows);
    KeyCounts counts =
        layout == null ? null : tryCount(rows, whole.fitting(total, FIXED_BYTES), total);
    if (layout == null || counts == null) {
      return null;
    }
    int[] order = orderOf(counts, whole.budget());
    List<BatchSource> sources = new ArrayList<>();
    int first = 0;
    long rowsBefore = 0;
    for (int stream = 0; stream < streams; stream++) {
      long from = (long) total * stream / streams;
      while (rowsBefore + counts.counts[order[first]] <= from) {
        rowsBefore += counts.counts[order[first++]];
      }
      BatchSource keys = new RepeatedKeys(layout, counts, order, first, whole.budget());
      long to = (long) total * (stream + 1) / streams;
      sources.add(new RowWindow(keys, from - rowsBefore, to - rowsBefore, wholeKeys));
    }
    return sources;
  }

  private static @Nullable KeyCounts tryCount(List<Stretch> rows, Workspace workspace, int total) {
    Workers workers = workspace.workers();
    long affordable =
        Math.max(0, workspace.bytes() / workers.threads() - FIXED_BYTES) / BYTES_PER_KEY;
    int mostKeys =
        (int) Math.min(Long.highestOneBit(Math.min(affordable, MAX_KEYS)), total / ROWS_PER_KEY);
    List<KeyCounts> tables =
        Stream.generate(() -> new KeyCounts(mostKeys)).limit(workers.threads()).toList();
    // Most loads fail within the first stretch, which so spares them the other threads.
    AtomicBoolean tooMany = new AtomicBoolean(!tables.getFirst().count(rows.getFirst()));
    workers.forEach(
        tooMany.get() ? 0 : rows.size() - 1,
        (worker, i) ->
            tooMany.compareAndSet(
                false, !tooMany.get() && !tables.get(worker).count(rows.get(i + 1))));
    KeyCounts all = tables.getFirst();
    return !tooMany.get() && tables.stream().skip(1).allMatch(all::addAll) ? all : null;
  }

  /** Returns the keys' numbers in key order. Words order as their pairs with 0 do. */
  private static int[] orderOf(KeyCounts counts, MemoryBudget budget) {
    int bytes = counts.size * RowLayout.PAIR_BYTES;
    try (Arena arena = PooledArena.open(budget)) {
      MemorySegment pairs = arena.allocate((long) bytes + Bytes.SLACK, Long.BYTES);
      MemorySegment.copy(counts.words, 0, pairs, RowLayout.STORED_WORD, 0, 2 * counts.size);
      PairSort sort = new PairSort();
      sort.reset(pairs, counts.size, counts.size, 0);
      sort.addAll(RowLayout.PAIR, 0, bytes);
      sort.sort();
      int[] order = new int[counts.size];
      Arrays.setAll(order, i -> sort.offset(i) / RowLayout.PAIR_BYTES);
      return order;
    }
  }
}
