package dev.codeword.arrow;

import dev.codeword.key.ColumnVector;
import java.util.Arrays;
import java.util.List;

/** The end of a payload: the bytes of all its strings, whose lengths stand before it. */
final class Tail {
  final ColumnVector vector = ColumnVector.raw();
  private final List<StringCopier> columns;
  private int[] positions = {};

  Tail(List<StringCopier> columns) {
    this.columns = columns;
  }

  /** Joins the strings that the columns have loaded. */
  void join(int rows) {
    int[] offsets = vector.offsets();
    Arrays.fill(offsets, 0, rows + 1, 0);
    for (StringCopier column : columns) {
      long[] lengths = column.vector.longs();
      for (int i = 0; i < rows; i++) {
        offsets[i + 1] = Math.addExact(offsets[i + 1], (int) lengths[i]);
      }
    }
    for (int i = 0; i < rows; i++) {
      offsets[i + 1] = Math.addExact(offsets[i + 1], offsets[i]);
    }
    byte[] bytes = vector.bytesWithRoom(offsets[rows]);
    rewind(rows);
    columns.forEach(column -> column.scatter(rows, bytes, positions));
  }

  /** Gives each column its strings of the rows that were decoded. */
  void split(int rows) {
    rewind(rows);
    columns.forEach(column -> column.gather(rows, vector.bytes(), positions));
  }

  private void rewind(int rows) {
    if (rows > positions.length) {
      positions = new int[rows];
    }
    System.arraycopy(vector.offsets(), 0, positions, 0, rows);
  }
}
