package dev.codeword.query;

import dev.codeword.cursor.Combiner;
import dev.codeword.cursor.Cursor;
import dev.codeword.internal.aggregate.DuplicateCount;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.collapse.Distinct;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.stream.Inputs;
import dev.codeword.internal.unary.Expand;
import dev.codeword.memory.MemoryBudget;

/**
 * Removes and counts the duplicates among raw keys, from their codes alone. A count is a payload of
 * eight bytes, little-endian. A result takes over its input, which must not have stepped yet.
 */
public final class Duplicates {
  private Duplicates() {}

  /** Returns the first row of each key. The result can seek if the input can. */
  public static Cursor remove(Cursor sorted) {
    return Cursors.wrap(new Distinct(Inputs.of(sorted)));
  }

  /**
   * Returns each key once, with the number of its rows as the payload.
   *
   * @param budget pays for about 20 KiB, or the longest key
   */
  public static Cursor count(MemoryBudget budget, Cursor sorted) {
    return Cursors.wrap(new DuplicateCount(budget, Inputs.of(budget, sorted).getFirst()));
  }

  /**
   * Returns each key as often as its count says, without a payload: the reverse of {@link #count}.
   *
   * @param budget pays for 4 KiB
   */
  public static Cursor expand(MemoryBudget budget, Cursor counted) {
    Expand.Counts counts =
        (rows, row) -> {
          requireCount(rows.payloadLength(row));
          return Bytes.getLong(rows.segment, (long) rows.offset(row) + rows.keyLength(row));
        };
    return Cursors.wrap(new Expand(budget, Inputs.of(budget, counted).getFirst(), counts, false));
  }

  /**
   * Returns the combiner with which a sort counts by itself, and so spills nothing while the
   * distinct keys fit. Add each key with the payload {@link #one}.
   */
  public static Combiner addingCounts() {
    return (earlier, later, laterOffset, laterLength) -> {
      requireCount(earlier.length());
      requireCount(laterLength);
      long count = Bytes.getLong(earlier.segment(), earlier.offset());
      long sum = Math.addExact(count, Bytes.getLong(later, laterOffset));
      Bytes.setLong(earlier.segment(), earlier.offset(), sum);
    };
  }

  /** Returns a new array with the count 1. */
  public static byte[] one() {
    return new byte[] {1, 0, 0, 0, 0, 0, 0, 0};
  }

  /**
   * Returns the count of the row that a cursor is on.
   *
   * @throws IllegalArgumentException if its payload is no count
   */
  public static long countOf(Cursor row) {
    requireCount(row.payloadLength());
    return Bytes.getLong(row.segment(), row.payloadOffset());
  }

  private static void requireCount(int payloadLength) {
    if (payloadLength != Long.BYTES) {
      throw new IllegalArgumentException(
          "a count is a payload of 8 bytes, and this payload has " + payloadLength);
    }
  }
}
