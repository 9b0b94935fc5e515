package dev.codeword.internal.merge;

import dev.codeword.monitor.Statistics;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.tree.MatchListener;
import org.jspecify.annotations.Nullable;

/** Counts one tree's matches in plain fields, and adds them to shared statistics on request. */
public final class MatchCounter implements MatchListener {
  private final @Nullable Statistics statistics;
  private long matches;
  private long keyMatches;
  private long keyBytes;

  public MatchCounter(@Nullable Statistics statistics) {
    this.statistics = statistics;
  }

  @Override
  public void match(
      int node,
      int winnerLeaf,
      long winnerCodeword,
      int loserLeaf,
      long loserCodeword,
      int keyBytesCompared) {
    matches++;
    if (keyBytesCompared > 0) {
      keyMatches++;
      keyBytes += keyBytesCompared;
    }
  }

  /** Counts matches that codes decided outside the tree. */
  void addMatches(int count) {
    matches += count;
  }

  /** Counts key bytes that were compared outside the tree. */
  public void addKeyBytes(long count) {
    keyBytes += count;
  }

  /** Moves the counts so far to the statistics. */
  public void flush() {
    if (statistics != null) {
      statistics.add(Counter.ROW_COMPARISONS, matches);
      statistics.add(Counter.KEY_COMPARISONS, keyMatches);
      statistics.add(Counter.KEY_BYTES_COMPARED, keyBytes);
      matches = 0;
      keyMatches = 0;
      keyBytes = 0;
    }
  }
}
