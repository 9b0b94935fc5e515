package dev.codeword.internal.vector;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnVector;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Some consecutive rows, seen as columns. A column is located or decoded when it is first asked
 * for, for all rows in one loop, so one that nobody reads costs nothing. The arrays are borrowed
 * until the next rows are taken.
 */
public interface Vectors {
  /** Takes the next rows of an input that nothing else reads, and returns false at its end. */
  boolean next(BatchSource input);

  int size();

  /** Returns the most rows that there can be. */
  int lanes();

  Column column(int index);

  /** Returns the bytes in which a column lies. All key columns lie in the same. */
  MemorySegment segment(int column);

  int[] starts(int column);

  int[] ends(int column);

  /** Returns whether a column starts where the one before it ends. */
  boolean adjoins(int column);

  /** Returns the codes: where the bytes end that each key shares with the one before. */
  int[] sharedEnds();

  /** Returns the values of a column of integers, booleans, dates or floats. */
  ColumnVector values(int column);

  /**
   * Returns a column's decimals at one {@link #scale}, or null if they are not all longs at any.
   */
  @Nullable ColumnVector decimals(int column);

  int scale(int column);

  /** Lists the rows that start a group of a key prefix, and then the size; returns their number. */
  default int findHeads(int prefixColumns, int[] heads) {
    int size = size();
    int count = 0;
    if (prefixColumns > 0) {
      int[] prefixEnds = ends(prefixColumns - 1);
      int[] sharedEnds = sharedEnds();
      for (int row = 0; row < size; row++) {
        heads[count] = row;
        count += startsGroup(sharedEnds[row], prefixEnds[row]);
      }
    }
    heads[count] = size;
    return count;
  }

  /** Returns 1 if a row's code lies before the end of some key columns, so that they are new. */
  static int startsGroup(int sharedEnd, int columnsEnd) {
    return (sharedEnd - columnsEnd) >>> 31;
  }
}
