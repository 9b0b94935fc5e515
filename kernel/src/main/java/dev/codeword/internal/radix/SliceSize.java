package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.Arena;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The most rows, and the most stored bytes, that are sorted together in a cache.
 *
 * @param bare the layout of all rows, if they are bare
 */
record SliceSize(int rows, int bytes, @Nullable RowLayout bare) {
  /** Slices of about this size sort fastest: they stay in L2, and repay a visit to each page. */
  private static final int BEST_ROWS = 6000;

  private static final int BEST_BYTES = 256 * 1024;

  /**
   * Up to this size, a slice costs less than a first partition would, and up to the next a second.
   */
  private static final int USUAL_ROWS = 16 * 1024;

  private static final int MAX_ROWS = 128 * 1024;

  /** One partition makes no slice larger than this part of a load. */
  private static final int LOAD_SHARE = 512;

  private static final int MAX_BYTES = (1 << 20) - Bytes.SLACK;

  /** Buckets vary, and few turn out larger than this many times the size that was aimed at. */
  private static final int MARGIN = 3;

  /** A batch's ints, and its words if the rows are bare. */
  private static final int BYTES_PER_BATCH_ROW = Batch.BYTES_PER_ROW + Long.BYTES;

  /** Returns the size that suits some rows and a sorter of so many bytes. */
  static SliceSize within(long sorterBytes, Range all) {
    RowLayout bare = Stretch.bareLayoutOf(Arrays.asList(all.stretches()));
    long usable = sorterBytes - Math.min(sorterBytes / 4, Slice.BATCH_ROWS * BYTES_PER_BATCH_ROW);
    int most = Math.min(all.rows(), Math.clamp(all.rows() / LOAD_SHARE, USUAL_ROWS, MAX_ROWS));
    if (bare != null) {
      int perRow = bare.isWord() ? WordSlice.BYTES_PER_ROW : bare.width() + PairSort.BYTES_PER_ROW;
      int rows = Math.clamp((usable - Bytes.SLACK) / perRow, 1, most);
      return new SliceSize(rows, rows * bare.width(), bare);
    }
    long fitting = usable / (Math.ceilDiv(all.bytes(), all.rows()) + KeySort.BYTES_PER_ROW);
    int rows = Math.clamp(fitting, 1, most);
    long left = usable - (long) rows * KeySort.BYTES_PER_ROW - Bytes.SLACK;
    return new SliceSize(rows, Math.clamp(Math.min(left, all.bytes()), 1, MAX_BYTES), null);
  }

  /** Returns the rows of a batch, which takes no more than a quarter of a small sorter. */
  int batchRows() {
    return rows < 4 * Slice.BATCH_ROWS ? Math.min(rows, Slice.BATCH_ROWS / 4) : Slice.BATCH_ROWS;
  }

  SliceSorter newSorter(Arena arena) {
    if (bare != null && bare.isWord()) {
      return new WordSlice(bare, this, arena);
    }
    return new RowSlice(bare == null ? new KeySort() : new PairSort(), this, arena);
  }

  boolean fits(long someRows, long someBytes) {
    return someRows <= rows && someBytes <= bytes;
  }

  /** Returns how many slices of the best size some rows make, rounded down. */
  long slicesIn(long someRows, long someBytes) {
    return Math.max(
        someRows / Math.clamp(rows / MARGIN, 1, BEST_ROWS),
        someBytes / Math.clamp(bytes / MARGIN, 1, BEST_BYTES));
  }

  /** Returns whether a range must be partitioned before it can be handed out. */
  boolean isTooSmallFor(Range range) {
    return !range.oneKey() && !fits(range.rows(), range.bytes());
  }
}
