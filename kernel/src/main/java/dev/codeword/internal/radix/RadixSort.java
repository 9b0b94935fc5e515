package dev.codeword.internal.radix;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.RowWindow;
import dev.codeword.internal.load.Ordering;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.load.Workspace;
import dev.codeword.internal.resource.Resources;
import java.util.ArrayList;
import java.util.List;

/**
 * Sorts a load by the words of its keys, most significant first, in two stages.
 *
 * <p>First the rows of each page are {@linkplain Partition clustered} by key range. Then, as the
 * consumer asks, each range's stretches are copied into the cache, sorted there and handed out.
 * Memory is only ever read in stretches, never a row at a time.
 */
public final class RadixSort implements Ordering {
  /** The tables that say where ranges lie in their pages take about this part of a load. */
  private static final int CUTS_SHARE = 32;

  /** Slices get this part of a load at least, lest they be too small to be fast. */
  private static final int SLICES_SHARE = 10;

  public RadixSort() {}

  @Override
  public long leastBytes(long heldBytes, int pages, int sharedPageBytes, int widestRow) {
    return RadixSpace.leastBytes(sharedPageBytes)
        + heldBytes / CUTS_SHARE
        + Math.min(heldBytes / SLICES_SHARE, Workspace.MAX_BYTES_PER_THREAD);
  }

  /** Returns the least workspace in which some rows can be sorted as so many streams. */
  public static long leastBytes(long rowBytes, int pageBytes, int streams) {
    return streams * RadixSpace.leastBytes(pageBytes) + rowBytes / CUTS_SHARE;
  }

  @Override
  public BatchSource sort(List<Stretch> rows, Workspace workspace) {
    Stretch first = rows.getFirst();
    if (rows.size() == 1 && InPlaceSlice.suits(first, workspace.bytes())) {
      return new InPlaceSlice(first);
    }
    List<BatchSource> counted = CountingSort.trySort(rows, workspace, 1, false);
    if (counted != null) {
      return counted.getFirst();
    }
    Range all = Range.of(rows);
    RadixSpace space = new RadixSpace(withoutCuts(workspace, all), all.rows());
    try {
      SliceSize size = space.sliceSize(all);
      int large = all.rows() / (4 * space.workers().threads());
      return new SliceStream(
          space.split(all, size, (range, _) -> range.rows() > large), size, space);
    } catch (RuntimeException | Error e) {
      Resources.closeAfter(e, space);
      throw e;
    }
  }

  /**
   * Returns the rows in order, cut into streams of equal length that each take one thread. A slice
   * with a cut in it is sorted for both sides.
   *
   * @param wholeKeys whether the rows of a key must be in one stream
   */
  public static List<BatchSource> sort(
      List<Stretch> rows, Workspace workspace, int streams, boolean wholeKeys) {
    List<BatchSource> counted = CountingSort.trySort(rows, workspace, streams, wholeKeys);
    if (counted != null) {
      return counted;
    }
    Range all = Range.of(rows);
    Workspace shared = withoutCuts(workspace, all);
    Workspace each = shared.with(shared.bytes() / streams, 1);
    long total = all.rows();
    SliceSize size;
    List<Range> ranges;
    try (RadixSpace one = new RadixSpace(each, 0);
        RadixSpace space = new RadixSpace(shared, all.rows())) {
      size = one.sliceSize(all);
      // Streams split their own ranges, so no two may have one that is too large.
      ranges =
          space.split(
              all,
              size,
              (range, before) ->
                  streamOf(before, total, streams)
                      != streamOf(before + range.rows() - 1, total, streams));
    }
    List<BatchSource> sources = new ArrayList<>();
    int first = 0;
    long rowsBefore = 0;
    for (int stream = 0; stream < streams; stream++) {
      long from = Math.ceilDiv(total * stream, streams);
      long to = Math.ceilDiv(total * (stream + 1), streams);
      while (first < ranges.size() && rowsBefore + ranges.get(first).rows() <= from) {
        rowsBefore += ranges.get(first++).rows();
      }
      int end = first;
      for (long covered = rowsBefore; covered < to && from < to; ) {
        covered += ranges.get(end++).rows();
      }
      BatchSource slices =
          new SliceStream(ranges.subList(first, end), size, new RadixSpace(each, 0));
      sources.add(new RowWindow(slices, from - rowsBefore, to - rowsBefore, wholeKeys));
    }
    return sources;
  }

  private static long streamOf(long row, long total, int streams) {
    return row * streams / total;
  }

  private static Workspace withoutCuts(Workspace workspace, Range all) {
    return workspace.with(
        workspace.bytes() - all.bytes() / CUTS_SHARE, workspace.workers().threads());
  }
}
