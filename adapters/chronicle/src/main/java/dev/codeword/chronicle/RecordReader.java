package dev.codeword.chronicle;

import dev.codeword.memory.MemoryBudget;
import net.openhft.chronicle.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one row after another into an array. It keeps no address of the input, and
 * so survives the input's growth and notices its release.
 */
final class RecordReader implements AutoCloseable {
  private final Bytes<?> input;
  private final Framing framing;
  private final MemoryBudget budget;
  private final Runnable makeRoom;
  private final long limit;
  private byte[] array = {};
  private @Nullable Bytes<?> lent;

  /** Where in the input the array starts. */
  private long base;

  private int rowStart;
  private int end;
  private int filled;

  /** Creates a reader that runs {@code makeRoom} if the budget has none for a long record. */
  RecordReader(Bytes<?> input, Framing framing, MemoryBudget budget, Runnable makeRoom) {
    Chunks.requireLive(input);
    this.input = input;
    this.framing = framing;
    this.budget = budget;
    this.makeRoom = makeRoom;
    base = input.readPosition();
    limit = input.readLimit();
    Chunks.requireInFile(input, base, limit - base);
  }

  boolean hasNext() {
    return base + end < limit;
  }

  /** Reads the first record of a row, and returns its length or {@link NullRecord#LENGTH}. */
  int first() {
    rowStart = end;
    return another();
  }

  /** Reads a further record of the row, which may move the row in the array. */
  int another() {
    long length = framing.readLength(this);
    if (length == NullRecord.LENGTH && framing.hasNulls()) {
      return NullRecord.LENGTH;
    }
    if (length < 0 || length > Framing.MAX_RECORD_BYTES - (end - rowStart)) {
      throw malformed("has the length " + length + ", and a length is from 0 to 1 GiB");
    }
    take((int) length);
    if (framing.hasNulls() && NullRecord.isAt(array, end - (int) length, (int) length)) {
      throw malformed("has the 16 bytes that stand for null in a row");
    }
    return (int) length;
  }

  int prefixByte() {
    take(1);
    return array[end - 1] & 0xFF;
  }

  byte[] array() {
    return array;
  }

  int rowStart() {
    return rowStart;
  }

  /** Returns where the last record ends in the array. */
  int end() {
    return end;
  }

  /**
   * Returns the last record as a {@code Bytes}, the same one each time. Chronicle counts offsets
   * from the start of the array, so the record moves there, over the rows that are done with.
   */
  Bytes<?> lend(int length) {
    if (lent == null) {
      lent = Bytes.wrapForRead(array);
    }
    System.arraycopy(array, end - length, array, 0, length);
    // It is the write limit that bounds a read at an offset.
    return lent.clear().writeLimit(length).readLimit(length);
  }

  private void take(int length) {
    if (length > filled - end) {
      refill(length);
    }
    end += length;
  }

  private void refill(int length) {
    long left = limit - base - end;
    if (length > left) {
      throw malformed(
          "is cut short: it needs " + length + " more bytes, and " + left + " are left");
    }
    byte[] before = array;
    int needed = end - rowStart + length;
    if (needed > array.length) {
      int capacity = Math.ceilDiv(needed, Chunks.BUFFER_BYTES) * Chunks.BUFFER_BYTES;
      if (!budget.tryReserve(capacity - array.length)) {
        makeRoom.run();
        budget.reserve(capacity - array.length);
      }
      array = new byte[capacity];
      lent = null;
    }
    System.arraycopy(before, rowStart, array, 0, filled - rowStart);
    base += rowStart;
    end -= rowStart;
    filled -= rowStart;
    rowStart = 0;
    int more = (int) Math.min(array.length, limit - base) - filled;
    Chunks.read(input, base + filled, array, filled, more);
    filled += more;
  }

  private IllegalArgumentException malformed(String problem) {
    return new IllegalArgumentException(
        "the record at offset " + (base + rowStart) + " " + problem + "; is the format right?");
  }

  @Override
  public void close() {
    budget.release(array.length);
    array = new byte[0];
  }
}
