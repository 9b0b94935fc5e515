package dev.codeword.merge;

import dev.codeword.internal.merge.Merges;
import dev.codeword.internal.thread.Helper;
import dev.codeword.monitor.Statistics;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** How to merge. Options are immutable: each method returns a changed copy. */
public final class MergeOptions {
  final int threads;
  final Executor executor;
  final boolean distinct;
  final @Nullable Statistics statistics;

  private MergeOptions(
      int threads, Executor executor, boolean distinct, @Nullable Statistics statistics) {
    this.threads = threads;
    this.executor = executor;
    this.distinct = distinct;
    this.statistics = statistics;
  }

  /** Returns the options to keep all rows, on the caller's thread, without statistics. */
  public static MergeOptions defaults() {
    return new MergeOptions(1, Helper.SHARED_THREADS, false, null);
  }

  /** Uses up to this many threads, the caller's included; each further one takes about 630 KiB. */
  public MergeOptions threads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    return new MergeOptions(threads, executor, distinct, statistics);
  }

  /**
   * Takes the further {@link #threads} from {@code executor}, instead of the daemon threads that
   * all sorts and merges share. It may refuse or delay work: the caller's thread then does it.
   */
  public MergeOptions executor(Executor executor) {
    return new MergeOptions(threads, Objects.requireNonNull(executor), distinct, statistics);
  }

  /** Keeps only the first row of each key. */
  public MergeOptions distinct() {
    return new MergeOptions(threads, executor, true, statistics);
  }

  /** Counts rows and comparisons in {@code statistics}. */
  public MergeOptions statistics(Statistics statistics) {
    return new MergeOptions(threads, executor, distinct, Objects.requireNonNull(statistics));
  }

  /**
   * Returns the budget in which a merge of so many inputs is sure to run forward, if no row is
   * longer than {@code longestRow}. The inputs' own buffers come on top. It uses all its threads
   * only if twice as much is free.
   */
  public long leastBudget(int inputs, int longestRow) {
    if (inputs < 0 || longestRow < 0) {
      throw new IllegalArgumentException(
          "there cannot be " + inputs + " inputs with rows of " + longestRow + " bytes");
    }
    return Merges.bytesNeeded(inputs, threads, longestRow);
  }
}
