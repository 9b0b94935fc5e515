package dev.codeword.internal.stream;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.vector.Frame;

/**
 * The filter theorem: a row shares with an earlier row the least that any row since has shared with
 * its predecessor. A stream's first row shares 0, and so does the first that is kept.
 */
public final class Gap {
  private int least = Integer.MAX_VALUE;

  public Gap() {}

  /** Notes a row of the input, whether it will be kept or not. */
  public void pass(int sharedBytes) {
    least = Math.min(least, sharedBytes);
  }

  /**
   * Returns what the row last passed shares with the one last kept, and keeps it. Kept again, it is
   * a duplicate of its {@code keyLength} bytes.
   */
  public int keep(int keyLength) {
    int shared = Math.min(least, keyLength);
    least = Integer.MAX_VALUE;
    return shared;
  }

  /** Passes a frame's rows, and returns its batch with only those that are to be kept. */
  public Batch retain(Frame frame, boolean[] keep) {
    Batch rows = frame.blank();
    int[] starts = frame.starts();
    int[] sharedEnds = frame.sharedEnds();
    int kept = rows.from;
    int shared = least;
    for (int row = 0, size = frame.size(); row < size; row++) {
      shared = Math.min(shared, sharedEnds[row] - starts[row]);
      frame.describe(row, kept, shared);
      // Each row is written, and a dropped one overwritten, to spare a branch that none predicts.
      int step = keep[row] ? 1 : 0;
      kept += step;
      shared |= -step >>> 1;
    }
    least = shared;
    rows.to = kept;
    return rows;
  }
}
