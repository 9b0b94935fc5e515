package dev.codeword.internal.order;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.stream.Groups;
import dev.codeword.internal.stream.Lookahead;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Cuts an input at the ends of segments, which are the groups of a key prefix. It gives either a
 * frame of whole short segments, or is the source of one <i>lot</i> of segments of any length. A
 * lot is cut by the codes around its end alone.
 */
final class Segments implements BatchSource {
  /** What a sort takes for a row beside its bytes, about. */
  static final int ROW_OVERHEAD_BYTES = 32;

  private final Lookahead input;
  private final Groups.Prefix prefix;
  private final Batch view = new Batch(0);

  /** The start of a segment that turned out not to be short, with which the next lot begins. */
  private @Nullable Batch begun;

  /** If the rest of the input's batch is the start of one short segment, its prefix; else 0. */
  private int tailPrefix;

  /** What the lot lacks before it may end: either will do. */
  private long missingRows;

  private long missingBytes;

  /** The length of the last segment's prefix; 0 while there is no last, or only one. */
  private int prefixLength;

  private boolean ended;

  Segments(BatchSource input, Groups.Prefix prefix) {
    this.input = new Lookahead(input);
    this.prefix = prefix;
  }

  /**
   * Fills a frame with whole segments, whose bytes and overheads fit a batch. Returns false if the
   * next segment is longer, the next few have over so many rows in the mean, or there is none. One
   * that lies in several batches is copied.
   */
  boolean nextShort(Frame frame, int prefixColumns, int mostMeanRows, BatchBuilder copies) {
    Batch rows = input.rowsOrPacked();
    if (rows == null) {
      return false;
    }
    if (tailPrefix == 0) {
      frame.take(rows);
      int[] sharedEnds = frame.sharedEnds();
      int[] prefixEnds = frame.bound(prefixColumns);
      if (frame.size() > mostMeanRows
          && frame.size() > mostMeanRows * (1 + heads(sharedEnds, prefixEnds, frame.size()))) {
        frame.keep(0, rows);
        return false;
      }
      int fit = rowsThatFit(frame);
      // The row at the cut may be the first to show that the segment before it is whole.
      int last = Math.min(fit, frame.size() - 1);
      if (fit == frame.size() && rows.size() == 0) {
        tailPrefix = prefixEnds[last] - frame.starts()[last];
      }
      while (last > 0 && sharedEnds[last] >= prefixEnds[last]) {
        last--;
      }
      frame.keep(last, rows);
      if (last > 0 || tailPrefix == 0) {
        return last > 0;
      }
    }
    return gatherTail(frame, copies);
  }

  private static int heads(int[] sharedEnds, int[] prefixEnds, int rows) {
    int heads = 0;
    for (int row = 0; row < rows; row++) {
      heads += Vectors.startsGroup(sharedEnds[row], prefixEnds[row]);
    }
    return heads;
  }

  private static int rowsThatFit(Frame frame) {
    int[] starts = frame.starts();
    int[] ends = frame.ends();
    int count = frame.size();
    long bytes = (long) count * ROW_OVERHEAD_BYTES;
    for (int row = 0; row < count; row++) {
      bytes += ends[row] - starts[row];
    }
    while (bytes > BatchBuilder.BYTES) {
      count--;
      bytes -= (long) ends[count] - starts[count] + ROW_OVERHEAD_BYTES;
    }
    return count;
  }

  private boolean gatherTail(Frame frame, BatchBuilder copies) {
    int length = tailPrefix;
    tailPrefix = 0;
    copies.clear();
    long room = BatchBuilder.BYTES;
    for (Batch rows; (rows = input.rowsOrPacked()) != null; rows.from++) {
      rows.unpack(rows.from, rows.from + 1);
      if (copies.size() > 0 && rows.sharedBytes(rows.from) < length) {
        break;
      }
      room -= rows.rowLength(rows.from) + ROW_OVERHEAD_BYTES;
      if (copies.size() == frame.lanes() || room < 0) {
        begun = copies.batch();
        return false;
      }
      copies.add(rows, rows.from);
    }
    frame.take(copies.batch());
    return true;
  }

  /**
   * Starts a lot that ends with the segment in which it reaches so many rows or bytes, and returns
   * what its first row shares; or -1 if no row is left.
   */
  int startLot(long rows, long bytes) {
    missingRows = rows;
    missingBytes = bytes;
    prefixLength = 0;
    ended = false;
    Batch first = begun == null ? input.rows() : begun;
    return first == null ? -1 : first.sharedBytes(first.from);
  }

  @Override
  public @Nullable Batch next() {
    if (begun != null) {
      Batch first = begun;
      begun = null;
      return first;
    }
    Batch rows = ended ? null : input.rows();
    if (rows == null) {
      if (!ended) {
        // What feeds the sort need not hold memory while it merges.
        input.close();
      }
      return null;
    }
    int from = rows.from;
    int end = isLargeEnough() ? from : fill(rows);
    end = prefixLength == 0 ? rows.to : end;
    while (end < rows.to && rows.sharedBytes(end) >= prefixLength) {
      end++;
    }
    ended = end < rows.to;
    rows.from = end;
    return end == from ? null : view.view(rows, from, end);
  }

  private boolean isLargeEnough() {
    return missingRows <= 0 || missingBytes <= 0;
  }

  private int fill(Batch rows) {
    int end = rows.from + (int) Math.min(missingRows, rows.size());
    missingRows -= end - rows.from;
    // A lot's size need not be exact, so one row stands for its batch.
    missingBytes -= (long) (end - rows.from) * (rows.rowLength(end - 1) + ROW_OVERHEAD_BYTES);
    if (isLargeEnough()) {
      prefixLength = prefix.length(rows, end - 1);
    }
    return end;
  }

  @Override
  public void close() {
    input.close();
  }
}
