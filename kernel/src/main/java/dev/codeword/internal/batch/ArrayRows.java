package dev.codeword.internal.batch;

import dev.codeword.internal.bytes.Bytes;

/**
 * Rows in no order, in one array with {@link Bytes#SLACK} bytes behind the last. Row i has its key
 * from {@code starts[i]} to {@code keyEnds[i]}, and its payload from there to {@code ends[i]}.
 */
@SuppressWarnings("ArrayRecordComponent") // A view of its arrays, never compared.
public record ArrayRows(byte[] bytes, int[] starts, int[] keyEnds, int[] ends, int size) {
  /** Returns whether the rows are known to have no payloads. */
  @SuppressWarnings("ReferenceEquality")
  public boolean hasOnlyKeys() {
    return keyEnds == ends;
  }

  /** Returns the length of the longest row. */
  public int longest() {
    int longest = 0;
    for (int row = 0; row < size; row++) {
      longest = Math.max(longest, ends[row] - starts[row]);
    }
    return longest;
  }

  /** Returns whether the rows from one up to another all have this length. */
  public boolean allHave(int length, int from, int to) {
    int differences = 0;
    for (int row = from; row < to; row++) {
      differences |= (ends[row] - starts[row]) ^ length;
    }
    return differences == 0;
  }

  public int keyLength(int row) {
    return keyEnds[row] - starts[row];
  }

  public int payloadLength(int row) {
    return ends[row] - keyEnds[row];
  }

  public int rowLength(int row) {
    return ends[row] - starts[row];
  }
}
