package dev.codeword.key;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Decodes a key column whose values repeat, as leading ones do in sorted rows. The codes show which
 * rows have the value of the row before, so only the first of each run is read.
 */
final class ValueRuns {
  /** Shorter runs than this, in the mean, are decoded faster row by row. */
  private static final int MIN_MEAN_ROWS = 24;

  /** For each run: its first row, and where that row's value starts and its key ends. */
  private int[] firstRows = {};

  private int[] runStarts = {};
  private int[] runLimits = {};

  /**
   * Fills a vector, and returns true, if its values come in long runs.
   *
   * @param sharedEnds where the bytes end that each row's key shares with the one before
   */
  boolean tryDecode(
      ColumnVector vector, MemorySegment in, int[] starts, int[] limits, int[] sharedEnds) {
    int rows = vector.rows();
    if (rows < 2 * MIN_MEAN_ROWS || vector.form == ColumnVector.Form.RAW) {
      return false;
    }
    if (firstRows.length < rows / MIN_MEAN_ROWS + 3) {
      firstRows = new int[starts.length / MIN_MEAN_ROWS + 3];
      runStarts = new int[firstRows.length];
      runLimits = new int[firstRows.length];
    }
    int runs = 0;
    for (int row = 0; row < rows; runs++) {
      if (runs > 1 + row / MIN_MEAN_ROWS) {
        return false;
      }
      firstRows[runs] = row;
      runStarts[runs] = starts[row];
      runLimits[runs] = limits[row];
      int length = Boundaries.length(vector.column, in, starts[row], limits[row] - starts[row]);
      row = endOfRun(row + 1, rows, starts, sharedEnds, length);
    }
    firstRows[runs] = rows;
    vector.decoder.read(in, runs, runStarts, runLimits);
    spread(vector, runs, starts);
    return true;
  }

  private static int endOfRun(int from, int rows, int[] starts, int[] sharedEnds, int length) {
    int row = from;
    while (row < rows && sharedEnds[row] - starts[row] >= length) {
      row++;
    }
    return row;
  }

  /** Gives each run's value to its rows, from the back, so that none is overwritten too early. */
  private void spread(ColumnVector vector, int runs, int[] starts) {
    int bytes = vector.holdsStrings() ? makeRoomForStrings(vector, runs) : 0;
    for (int run = runs - 1; run >= 0; run--) {
      int from = firstRows[run];
      int to = firstRows[run + 1];
      add(starts, vector.ends[run] - runStarts[run], vector.ends, from, to);
      if (vector.hasNulls() && vector.isNull(run)) {
        vector.nulls[run >>> 6] &= ~(1L << run);
        for (int row = from; row < to; row++) {
          vector.setNull(row);
        }
      }
      switch (vector.form) {
        case INTEGERS, DECIMALS, TIMESTAMPS ->
            Arrays.fill(vector.longs, from, to, vector.longs[run]);
        case FLOATS -> Arrays.fill(vector.floats, from, to, vector.floats[run]);
        case DOUBLES -> Arrays.fill(vector.doubles, from, to, vector.doubles[run]);
        case UUIDS -> repeat(vector.longs, 2 * run, 2, 2 * from, 2 * to);
        case TEXT, BYTES, ENCODED -> bytes = spreadString(vector, run, bytes);
        case RAW, SKIPPED -> {}
      }
    }
  }

  /** Returns the bytes of all rows' strings. */
  private int makeRoomForStrings(ColumnVector vector, int runs) {
    long bytes = 0;
    for (int run = 0; run < runs; run++) {
      bytes +=
          (long) (vector.offsets[run + 1] - vector.offsets[run])
              * (firstRows[run + 1] - firstRows[run]);
    }
    vector.bytes = ColumnVector.withRoom(vector.bytes, bytes);
    return (int) bytes;
  }

  /** Repeats a run's string up to an offset, and returns where the first copy starts. */
  private int spreadString(ColumnVector vector, int run, int end) {
    int[] offsets = vector.offsets;
    int from = firstRows[run];
    int to = firstRows[run + 1];
    int length = offsets[run + 1] - offsets[run];
    int start = end - (to - from) * length;
    repeat(vector.bytes, offsets[run], length, start, end);
    for (int row = from, at = start; row < to; row++) {
      at += length;
      offsets[row + 1] = at;
    }
    return start;
  }

  /** Fills a range of an array with copies of some of its elements, doubling them at each step. */
  private static void repeat(Object array, int source, int length, int from, int to) {
    System.arraycopy(array, source, array, from, length);
    for (int done = length, more; done < to - from; done += more) {
      more = Math.min(done, to - from - done);
      System.arraycopy(array, from, array, from + done, more);
    }
  }

  private static void add(int[] starts, int length, int[] ends, int from, int to) {
    for (int row = from; row < to; row++) {
      ends[row] = starts[row] + length;
    }
  }
}
