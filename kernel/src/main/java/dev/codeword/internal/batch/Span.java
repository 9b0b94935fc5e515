package dev.codeword.internal.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The keys from {@code from} up to but excluding {@code to}, where null is open, and the direction
 * to read them in. Nobody changes the arrays, so they are passed on without copies.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Span(byte[] from, byte @Nullable [] to, boolean reverse) {
  public static final Span ALL = new Span(new byte[0], null, false);

  /** Returns the ascending span between copies of a caller's keys, of which null is open. */
  public static Span copyOf(byte @Nullable [] from, byte @Nullable [] to) {
    return new Span(from == null ? ALL.from : from.clone(), to == null ? null : to.clone(), false);
  }

  /** Returns the ascending span from a key on. */
  public static Span startingAt(byte[] key) {
    return new Span(key, null, false);
  }

  /** Returns the least key above another. */
  public static byte[] successor(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  /** Returns the least key above all that start with so many bytes of a key, or null if none is. */
  public static byte @Nullable [] abovePrefix(byte[] key, int length) {
    int end = length;
    while (end > 0 && key[end - 1] == (byte) 0xFF) {
      end--;
    }
    if (end == 0) {
      return null;
    }
    byte[] above = Arrays.copyOf(key, end);
    above[end - 1]++;
    return above;
  }

  /** Returns the part of this span that lies within another, in this one's direction. */
  public Span within(Span other) {
    boolean endsFirst =
        other.to == null || (to != null && Arrays.compareUnsigned(to, other.to) < 0);
    return new Span(
        Arrays.compareUnsigned(from, other.from) > 0 ? from : other.from,
        endsFirst ? to : other.to,
        reverse);
  }

  /**
   * Drops the rows of a batch that come before the span, and returns whether any are left. The
   * first of those then shares 0 bytes.
   */
  public boolean skip(Batch batch) {
    byte[] near = reverse ? to : from;
    if (near != null && batch.size() > 0 && !isPast(batch, batch.from, near)) {
      batch.from = firstPast(batch, near);
    }
    if (batch.size() > 0) {
      batch.setSharedBytes(batch.from, 0);
    }
    return batch.size() > 0;
  }

  /** Returns the first row of a batch that comes after the span, or the batch's end. */
  public int endIn(Batch batch) {
    byte[] far = reverse ? from : to;
    return far != null && isPast(batch, batch.to - 1, far) ? firstPast(batch, far) : batch.to;
  }

  private int firstPast(Batch batch, byte[] bound) {
    int low = batch.from;
    int high = batch.to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isPast(batch, middle, bound)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private boolean isPast(Batch batch, int row, byte[] bound) {
    return reverse
        == (Rows.compare(batch.segment, batch.offset(row), batch.keyLength(row), bound) < 0);
  }
}
