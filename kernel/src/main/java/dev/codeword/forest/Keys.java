package dev.codeword.forest;

import dev.codeword.internal.batch.Batch;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** Keys on the heap, for seeks. */
final class Keys {
  private Keys() {}

  static byte[] of(Batch batch, int row) {
    byte[] key = new byte[batch.keyLength(row)];
    MemorySegment.copy(batch.segment, ValueLayout.JAVA_BYTE, batch.offset(row), key, 0, key.length);
    return key;
  }

  /** Returns the length of the prefix that two keys share. */
  static int shared(byte[] a, byte[] b) {
    int mismatch = Arrays.mismatch(a, b);
    return mismatch < 0 ? a.length : mismatch;
  }
}
