package dev.codeword.forest;

import dev.codeword.internal.version.VersionFormat;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;

/**
 * Keys made of a raw user key of any length, a sequence number and a kind. They sort by user key,
 * even if one is a prefix of another, and then the newest first. The encoding is stable.
 *
 * {@snippet :
 * writer.add(VersionedKey.of(name, 17, Kind.VALUE), value);
 * rows.seek(VersionedKey.before(name));
 * }
 *
 * <p>A key is 9 bytes longer than its user key, and one more for each byte 00 or 01 in that. The
 * methods that read one throw {@link IllegalArgumentException} if it does not end as these do, but
 * for {@link #userKey(byte[])}, which takes bounds too.
 */
public final class VersionedKey {
  /** The highest sequence number, 2<sup>56</sup> - 1. The lowest is 0. */
  public static final long MAX_SEQUENCE = VersionFormat.MAX_SEQUENCE;

  /** What a version says about its user key. Later releases may add kinds. */
  public enum Kind {
    /** It is deleted. */
    TOMBSTONE(VersionFormat.TOMBSTONE),
    /** Its value is the payload, which may be empty. */
    VALUE(VersionFormat.VALUE),
    /** Its value is the older one, changed by the payload as an {@link OperandFolder} says. */
    OPERAND(VersionFormat.OPERAND);

    private final int stored;

    Kind(int stored) {
      this.stored = stored;
    }

    private static Kind of(long tag) {
      return switch (VersionFormat.kindOf(tag)) {
        case VersionFormat.TOMBSTONE -> TOMBSTONE;
        case VersionFormat.VALUE -> VALUE;
        default -> OPERAND;
      };
    }
  }

  private VersionedKey() {}

  /** Returns the key of a version. No two versions of a user key may have one sequence number. */
  public static byte[] of(byte[] userKey, long sequence, Kind kind) {
    return VersionFormat.key(userKey, VersionFormat.checkSequence(sequence), kind.stored);
  }

  /** Returns a key between all lower user keys and this one's versions, for seeks and bounds. */
  public static byte[] before(byte[] userKey) {
    return VersionFormat.prefix(userKey);
  }

  /** Returns a key between this user key's versions and all higher user keys. */
  public static byte[] after(byte[] userKey) {
    return before(Arrays.copyOf(userKey, userKey.length + 1));
  }

  /** Returns the user key of a version, of {@link #before}, or of either end of a file's range. */
  public static byte[] userKey(byte[] key) {
    return VersionFormat.userKey(key);
  }

  /**
   * Copies a version's user key to the start of an array, and returns its length.
   *
   * @param target has room for the whole key; what follows the user key in it means nothing
   */
  public static int userKey(MemorySegment segment, long keyOffset, int keyLength, byte[] target) {
    Objects.checkFromIndexSize(0, keyLength, target.length);
    return VersionFormat.userKey(segment, keyOffset, keyLength, target);
  }

  /** Returns a version's sequence number. */
  public static long sequence(byte[] key) {
    return VersionFormat.sequenceOf(VersionFormat.tag(key));
  }

  /** Returns the sequence number of a version in a segment. */
  public static long sequence(MemorySegment segment, long keyOffset, int keyLength) {
    return VersionFormat.sequenceOf(VersionFormat.tag(segment, keyOffset, keyLength));
  }

  /** Returns a version's kind. */
  public static Kind kind(byte[] key) {
    return Kind.of(VersionFormat.tag(key));
  }

  /** Returns the kind of a version in a segment. */
  public static Kind kind(MemorySegment segment, long keyOffset, int keyLength) {
    return Kind.of(VersionFormat.tag(segment, keyOffset, keyLength));
  }
}
