package dev.codeword.internal.tournament;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.Ordering;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.load.StretchReader;
import dev.codeword.internal.load.Workspace;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.merge.Merges;
import dev.codeword.monitor.Statistics;
import dev.codeword.tree.LoserTree;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a load with loser trees alone. Its stretches are cut into a power of two of nearly equal
 * parts, which keeps every merge balanced and the comparisons near log2(N!). Threads sort the parts
 * in place while each is in their cache, and the merge of the parts streams to the consumer.
 */
public final class TournamentSort implements Ordering {
  /** Stretches are cut finely so that their parts come out nearly equal, unless they are many. */
  private static final int PARTS_PER_STRETCH = 8;

  private static final int ENOUGH_PARTS = 256;

  /** A part's batch is small, since there may be a thousand. */
  private static final int BATCH_ROWS = 64;

  /** A batch, and the objects around it. */
  private static final int BYTES_PER_PART = BATCH_ROWS * Batch.BYTES_PER_ROW + 256;

  /** A change of layout divides a page; there are three at most. */
  private static final int MORE_STRETCHES = 3;

  private final boolean replacement;
  private final @Nullable Statistics statistics;

  public TournamentSort(boolean replacement, @Nullable Statistics statistics) {
    this.replacement = replacement;
    this.statistics = statistics;
  }

  @Override
  public long leastBytes(long heldBytes, int pages, int sharedPageBytes, int widestRow) {
    return Math.max(
        sortBytes(sharedPageBytes), mergeBytes(2 * (pages + MORE_STRETCHES), 1, widestRow));
  }

  private static long sortBytes(int pageBytes) {
    long trees =
        (long) fanIn(pageBytes / Long.BYTES)
            * (Tournament.BYTES_PER_LEAF + LoserTree.BYTES_PER_LEAF + Long.BYTES);
    return pageBytes
        + Bytes.SLACK
        + (long) pageBytes / Long.BYTES * Tournament.BYTES_PER_ROW
        + trees;
  }

  /**
   * Returns a fan-in for two levels of merges, which are then shorter than those of a full tree.
   */
  private static int fanIn(int rows) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, rows - 1));
    return Math.min(1 << ((bits + 1) / 2), LoserTree.cacheResidentFanIn());
  }

  private static long mergeBytes(int parts, int threads, int widestRow) {
    return (long) parts * BYTES_PER_PART + Merges.bytesNeeded(parts, threads, widestRow);
  }

  @Override
  public BatchSource sort(List<Stretch> rows, Workspace whole) {
    int count = Stretch.rowsIn(rows);
    Workspace workspace = whole.fitting(count, sortBytes(whole.pageBytes()));
    int powerOfTwo = 2 * Integer.highestOneBit(rows.size() - 1);
    int wanted =
        rows.size() == 1
            ? 1
            : Math.max(powerOfTwo, Math.min(PARTS_PER_STRETCH * powerOfTwo, ENOUGH_PARTS));
    while (wanted > 1 && mergeBytes(wanted + rows.size(), 1, whole.widestRow()) > whole.bytes()) {
      wanted /= 2;
    }
    List<Stretch> parts = sortParts(rows, shares(rows, count, wanted), workspace);
    List<BatchSource> inputs = new ArrayList<>();
    for (Stretch part : parts) {
      inputs.add(new StretchReader(List.of(part), StretchReader.Order.RISING, BATCH_ROWS));
    }
    long bytes = workspace.bytes() - (long) parts.size() * BYTES_PER_PART;
    int threads =
        Merges.threadsWithin(bytes, parts.size(), workspace.workers().threads(), whole.widestRow());
    return Merges.of(workspace.budget(), inputs, workspace.workers().atMost(threads), statistics);
  }

  /** Gives each stretch at least one part, and each further one to that with the largest parts. */
  private static int[] shares(List<Stretch> rows, int count, int parts) {
    int[] shares = new int[rows.size()];
    Arrays.fill(shares, 1);
    var largest =
        new PriorityQueue<Integer>(
            Comparator.comparingDouble(i -> -rows.get(i).rows() / (shares[i] + 0.5)));
    IntStream.range(0, shares.length).forEach(largest::add);
    for (int given = shares.length; given < Math.min(parts, count); given++) {
      int stretch = largest.remove();
      shares[stretch]++;
      largest.add(stretch);
    }
    return shares;
  }

  private List<Stretch> sortParts(List<Stretch> rows, int[] shares, Workspace workspace) {
    int mostRows =
        IntStream.range(0, shares.length)
            .map(i -> Math.ceilDiv(rows.get(i).rows(), shares[i]))
            .max()
            .orElseThrow();
    Stretch[][] parts = new Stretch[rows.size()][];
    try (Arena arena = PooledArena.open(workspace.budget())) {
      Tournament[] tournaments = new Tournament[workspace.workers().threads()];
      for (int i = 0; i < tournaments.length; i++) {
        MemorySegment copy = arena.allocate((long) workspace.pageBytes() + Bytes.SLACK, Long.BYTES);
        tournaments[i] = new Tournament(fanIn(mostRows), replacement, copy, statistics);
      }
      workspace
          .workers()
          .forEach(
              rows.size(),
              (worker, i) -> parts[i] = sortParts(rows.get(i), shares[i], tournaments[worker]));
    }
    return Arrays.stream(parts).flatMap(Arrays::stream).toList();
  }

  private static Stretch[] sortParts(Stretch stretch, int share, Tournament tournament) {
    Stretch[] parts = new Stretch[Math.min(share, stretch.rows())];
    for (int i = 0, at = stretch.start(), left = stretch.rows(); i < parts.length; i++) {
      int rows = left / (parts.length - i);
      parts[i] = stretch.part(at, rows == left ? stretch.end() : stretch.skip(at, rows), rows);
      tournament.sort(parts[i]);
      at = parts[i].end();
      left -= rows;
    }
    return parts;
  }
}
