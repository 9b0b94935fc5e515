package dev.codeword.internal.aggregate;

import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.ColumnVector;

/** A fold that can fill a vector of results at once, without changing any record. */
interface Totalling {
  /** Returns the scale of the results, if those are decimals. */
  default int scaleOf(Vectors rows) {
    return 0;
  }

  /** Fills in a result for each group, or returns false if some value needs a record. */
  boolean tryTotals(Vectors rows, Stretches groups, ColumnVector results);

  /** Does the same for each row's partition up to that row. Slot 0 has the rows before these. */
  boolean tryRunning(Vectors rows, Partitions partitions, ColumnVector results);
}
