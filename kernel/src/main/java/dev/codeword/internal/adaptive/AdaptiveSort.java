package dev.codeword.internal.adaptive;

import dev.codeword.internal.adaptive.NaturalRuns.Part;
import dev.codeword.internal.adaptive.StretchScan.Piece;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.load.Ordering;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.load.StretchReader;
import dev.codeword.internal.load.Workspace;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.merge.Merges;
import dev.codeword.internal.radix.RadixSort;
import dev.codeword.internal.resource.Resources;
import dev.codeword.monitor.Statistics;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Uses the order that a load has. Natural runs are read where they lie, the other rows are radix
 * sorted, and the tree merges them all. Random rows show what they are within a few of each page.
 */
public final class AdaptiveSort implements Ordering {
  /** Fewer rows than this sort faster than a merge opens, unless they are one run. */
  private static final int MIN_MERGED_ROWS = 4096;

  /** The most runs whose merge is faster than a radix sort. */
  private static final int MAX_RUNS = 64;

  /** The same for rows of up to this size, which a radix sort has less work with. */
  private static final int MAX_SHORT_RUNS = 12;

  private static final int SHORT_ROW_BYTES = 16;

  /** A stretch is unordered if its first rows have more than a third of descents. */
  private static final int PROBED_ROWS = 16;

  private static final int FIRST_ROWS = 6;

  private static final int BATCH_ROWS = 512;

  private final RadixSort radix = new RadixSort();
  private final @Nullable Statistics statistics;

  public AdaptiveSort(@Nullable Statistics statistics) {
    this.statistics = statistics;
  }

  @Override
  public long leastBytes(long heldBytes, int pages, int sharedPageBytes, int widestRow) {
    return radix.leastBytes(heldBytes, pages, sharedPageBytes, widestRow);
  }

  @Override
  public BatchSource sort(List<Stretch> rows, Workspace workspace) {
    int count = Stretch.rowsIn(rows);
    if (count <= PROBED_ROWS || (count < MIN_MERGED_ROWS && isMixedAtFirst(rows.getFirst()))) {
      return radix.sort(rows, workspace);
    }
    StretchReader.Order order = FallingScan.orderOf(rows);
    if (order != null) {
      return new StretchReader(rows, order, Math.min(count, BATCH_ROWS));
    }
    List<Part> parts = findParts(rows, count, workspace.fitting(count, workspace.pageBytes()));
    if (parts.size() == 1) {
      return parts.getFirst().rises()
          ? new StretchReader(rows, StretchReader.Order.RISING, Math.min(count, BATCH_ROWS))
          : radix.sort(rows, workspace);
    }
    long mergeBytes =
        Merges.bytesNeeded(parts.size(), 1, workspace.widestRow())
            + (long) parts.size() * BATCH_ROWS * Batch.BYTES_PER_ROW;
    long unordered = parts.stream().filter(part -> !part.rises()).count();
    long each = (workspace.bytes() - mergeBytes) / Math.max(1, unordered);
    boolean fits = each >= RadixSort.leastBytes(Stretch.bytesIn(rows), workspace.pageBytes(), 1);
    return fits && pays(parts, rows)
        ? merge(parts, workspace.with(each, unordered > 1 ? 1 : workspace.workers().threads()))
        : radix.sort(rows, workspace);
  }

  /** Returns whether a few first rows show that they are not all in one order. */
  private static boolean isMixedAtFirst(Stretch stretch) {
    int pairs = Math.min(stretch.rows(), FIRST_ROWS) - 1;
    int descents = StretchScan.descents(stretch, pairs + 1);
    return descents > 0 && descents < pairs;
  }

  private static List<Part> findParts(List<Stretch> rows, int count, Workspace workspace) {
    AtomicReferenceArray<List<Piece>> pieces = new AtomicReferenceArray<>(rows.size());
    MemorySegment[] buffers = new MemorySegment[workspace.workers().threads()];
    try (Arena arena = PooledArena.open(workspace.budget())) {
      workspace
          .workers()
          .forEach(
              rows.size(),
              (worker, i) -> {
                Supplier<MemorySegment> buffer =
                    () -> {
                      if (buffers[worker] == null) {
                        buffers[worker] = arena.allocate(workspace.pageBytes());
                      }
                      return buffers[worker];
                    };
                pieces.set(i, piecesOf(rows.get(i), buffer));
              });
    }
    NaturalRuns runs = new NaturalRuns(Math.max(1, count / (2 * MAX_RUNS)));
    for (int i = 0; i < rows.size(); i++) {
      pieces.get(i).forEach(runs::add);
    }
    return runs.finish();
  }

  private static List<Piece> piecesOf(Stretch stretch, Supplier<MemorySegment> buffer) {
    if (StretchScan.descents(stretch, PROBED_ROWS) > PROBED_ROWS / 3) {
      return List.of(
          new Piece(stretch.part(stretch.start(), stretch.start(), 0), 0, stretch, true));
    }
    return new StretchScan(stretch, buffer).pieces();
  }

  /** Returns whether merging the parts is likely to be faster than a radix sort of all. */
  private static boolean pays(List<Part> parts, List<Stretch> rows) {
    int count = Stretch.rowsIn(rows);
    int[] runs =
        parts.stream()
            .filter(Part::rises)
            .mapToInt(part -> Stretch.rowsIn(part.stretches()))
            .toArray();
    boolean isShort = Stretch.bytesIn(rows) <= (long) count * SHORT_ROW_BYTES;
    if (count < MIN_MERGED_ROWS
        || runs.length == 0
        || runs.length > (isShort ? MAX_SHORT_RUNS : MAX_RUNS)) {
      return false;
    }
    // Bare words sort faster than they merge, unless one run wins nearly all the time.
    RowLayout bare = Stretch.bareLayoutOf(rows);
    return (bare == null || !bare.isWord())
        ? IntStream.of(runs).sum() >= count / 2
        : IntStream.of(runs).max().orElseThrow() > count - count / 16;
  }

  private BatchSource merge(List<Part> parts, Workspace each) {
    Resources opened = new Resources();
    return opened.closeIfThrows(
        () -> {
          List<BatchSource> inputs = new ArrayList<>();
          for (Part part : parts) {
            inputs.add(
                opened.add(
                    part.rises()
                        ? new StretchReader(
                            part.stretches(), StretchReader.Order.RISING, BATCH_ROWS)
                        : radix.sort(part.stretches(), each)));
          }
          return Merges.of(each.budget(), inputs, 1, statistics);
        });
  }
}
