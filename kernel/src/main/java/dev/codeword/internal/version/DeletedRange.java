package dev.codeword.internal.version;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A range tombstone in terms of stored keys: its ends are {@linkplain VersionFormat#prefix
 * prefixes}, and the upper one is excluded. It deletes the versions with lower sequence numbers.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared only through ORDER.
public record DeletedRange(byte[] from, byte[] to, long sequence) {
  /** By the lower end, the newest first, and then the widest first. */
  public static final Comparator<DeletedRange> ORDER =
      Comparator.comparing(DeletedRange::from, Arrays::compareUnsigned)
          .thenComparingLong(range -> -range.sequence)
          .thenComparing((a, b) -> Arrays.compareUnsigned(b.to, a.to));

  /** A record, two arrays, and its places in a set. */
  private static final int OVERHEAD_BYTES = 96;

  /** Returns the range between two user keys. */
  public static DeletedRange of(byte[] fromUserKey, byte[] toUserKey, long sequence) {
    return new DeletedRange(
        VersionFormat.prefix(fromUserKey), VersionFormat.prefix(toUserKey), sequence);
  }

  /** Returns the part between two prefixes, of which null is open, or null if there is none. */
  public @Nullable DeletedRange within(byte @Nullable [] least, byte @Nullable [] end) {
    byte[] low = least != null && Arrays.compareUnsigned(least, from) > 0 ? least : from;
    byte[] high = end != null && Arrays.compareUnsigned(end, to) < 0 ? end : to;
    return Arrays.compareUnsigned(low, high) < 0 ? new DeletedRange(low, high, sequence) : null;
  }

  /** Returns about how much heap this range takes. */
  public long heapBytes() {
    return (long) OVERHEAD_BYTES + from.length + to.length;
  }

  /** Returns about how much heap some ranges take. */
  public static long heapBytes(List<DeletedRange> ranges) {
    return ranges.stream().mapToLong(range -> range.heapBytes()).sum();
  }
}
