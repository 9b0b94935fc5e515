package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.stream.Comparisons;
import dev.codeword.internal.stream.Replay;
import dev.codeword.internal.vector.Frame;
import org.jspecify.annotations.Nullable;

/** A join's right input, which finds the rows that agree with a left row in the join's columns. */
public abstract class InnerInput implements AutoCloseable {
  /** Partners that lie apart are copied side by side, up to so many bytes, to make a frame. */
  private static final int GATHERED_BYTES = 4 * 1024;

  /** So many partners that lie together are a frame where they are. */
  private static final int STRETCH_ROWS = 16;

  public static final Demand DEMAND = Demand.beyondFloor(2 * GATHERED_BYTES + Bytes.SLACK);

  final Resources resources = new Resources();
  final Comparisons comparisons;
  final Replay none = Replay.empty();
  final JoinShape shape;
  final Pairs pairs;
  private final BatchBuilder gathered;
  private final Batch unlisted = new Batch(0);

  /** The partners of a left row that is partly listed; null between left rows. */
  private @Nullable Replay unread;

  InnerInput(Execution execution, JoinShape shape) {
    this.shape = shape;
    comparisons = resources.add(new Comparisons(execution.statistics()));
    pairs = new Pairs(shape.right(), execution.lanes());
    gathered =
        resources.add(new BatchBuilder(execution.budget(), execution.lanes(), GATHERED_BYTES));
  }

  /**
   * Returns the partners of a left row, rewound and valid until the next call. It is asked about
   * each left key in order.
   */
  abstract Replay find(Batch left, int row);

  /** Returns true if neither the row last asked about nor any later one has partners. */
  boolean isExhausted() {
    return false;
  }

  /**
   * Lists the next {@link #pairs} for the left rows from {@code from} on, and returns the first row
   * that may have more. Where only their existence matters, a row gets one partner, of no meaning.
   */
  int pair(Frame left, int from) {
    return pairOneByOne(left, from, left.size());
  }

  /** Returns the partners of a row for {@link #pairOneByOne}. */
  Replay partnersOf(Frame left, int row) {
    Batch rows = left.batch();
    return find(rows, rows.from + row);
  }

  final boolean isWithinRow() {
    return unread != null;
  }

  /** Drops the remaining partners of the row that is partly listed. */
  final void leaveRow() {
    unread = null;
    unlisted.from = unlisted.to;
  }

  final int pairOneByOne(Frame left, int from, int to) {
    pairs.size = 0;
    gathered.clear();
    int row = from;
    while (row < to && !pairs.isFull()) {
      if (unlisted.size() == 0) {
        row += readMore(left, row) ? 0 : 1;
      } else if (shape.asksExistence()) {
        pairs.add(row++, 0, 1);
        leaveRow();
      } else if (unlisted.size() < STRETCH_ROWS
          && fitsGathered(unlisted.rowLength(unlisted.from))) {
        gathered.add(unlisted, unlisted.from++);
        // Its code refers to a row that is not here, and a frame relies on codes.
        gathered.setLastSharedBytes(0);
        pairs.add(row, pairs.size, pairs.size + 1);
      } else if (pairs.size == 0) {
        pairs.partners.take(unlisted);
        pairs.add(row, 0, pairs.partners.size());
        return row;
      } else {
        break;
      }
    }
    pairs.partners.take(gathered.batch());
    return row;
  }

  private boolean fitsGathered(int length) {
    return length <= GATHERED_BYTES && gathered.hasRoomFor(length);
  }

  /** Reads on among a row's partners, and returns false if it has no more. */
  private boolean readMore(Frame left, int row) {
    Replay partners = unread == null ? partnersOf(left, row) : unread;
    Batch rows = partners.nextRows();
    unread = rows == null ? null : partners;
    if (rows != null) {
      unlisted.view(rows, rows.from, rows.to);
    }
    return rows != null;
  }

  @Override
  public final void close() {
    resources.close();
  }
}
