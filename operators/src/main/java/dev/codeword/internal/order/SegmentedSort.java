package dev.codeword.internal.order;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.stream.Groups;
import dev.codeword.internal.stream.Operator;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sorts rows that are in order on a key prefix already, some whole segments at a time; without a
 * prefix, all are one segment. A segment's first row gets the code with which the segment began,
 * and the others get theirs from the sort.
 */
public final class SegmentedSort extends Operator {
  /** A lot of this size repays the opening of a sorter, and fits the smallest. */
  private static final int LOT_BYTES = 48 * 1024;

  /** Longer segments with a few groups each are absorbed sooner than they are sorted. */
  private static final int TINY_ROWS = 24;

  private final Segments segments;
  private final LotSorter sorter;
  private long lotRows = Long.MAX_VALUE;

  /** Gives the short segments up to the next that is long. */
  private @Nullable Supplier<BatchSource> shortOnes;

  private @Nullable BatchSource sorted;

  /** Whether those rows are of short segments, so that a lot comes next. */
  private boolean inShort;

  /** Creates the operator, which gathers even short segments into lots. */
  public SegmentedSort(BatchSource input, Groups.Prefix prefix, LotSorter sorter) {
    segments = own(new Segments(input, prefix));
    this.sorter = own(sorter);
    own(this::closeLot);
  }

  /** Leaves short segments to a sorter of their own, so that a lot is one long segment. */
  public SegmentedSort with(ShortSegments shortSorter) {
    BatchSource rows = own(shortSorter).reading(segments, BatchBuilder.ROWS);
    shortOnes = () -> rows;
    lotRows = 1;
    return this;
  }

  /** Leaves only tiny segments to that sorter and a grouping, since lots absorb their rows. */
  public SegmentedSort with(ShortSegments shortSorter, LotSorter grouping) {
    BatchSource rows = own(shortSorter).reading(segments, TINY_ROWS);
    own(grouping);
    shortOnes = () -> grouping.sort(rows);
    return this;
  }

  @Override
  public @Nullable Batch next() {
    Batch rows = sorted == null ? null : sorted.next();
    if (rows == null && shortOnes != null && !inShort) {
      closeLot();
      sorted = shortOnes.get();
      inShort = true;
      rows = sorted.next();
    }
    return rows == null ? nextLot() : rows;
  }

  private @Nullable Batch nextLot() {
    closeLot();
    inShort = false;
    int shared = segments.startLot(lotRows, LOT_BYTES);
    if (shared < 0) {
      return null;
    }
    sorted = sorter.sort(segments);
    Batch rows = Objects.requireNonNull(sorted.next());
    rows.setSharedBytes(rows.from, shared);
    return rows;
  }

  private void closeLot() {
    BatchSource closing = sorted;
    sorted = null;
    if (closing != null) {
      closing.close();
    }
  }
}
