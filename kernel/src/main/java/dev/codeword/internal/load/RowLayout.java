package dev.codeword.internal.load;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * How rows lie in a page. A load starts with the first layout that its first row fits, and moves
 * down the list when a row does not fit; the rows so far stay as they are, unless they take less
 * than half a page.
 *
 * <pre>
 * WORD       | key, padded with zeros:7 | key length:1 |
 * FULL_WORD  | key:8 |
 * PAIR       | key, padded with zeros:15 | key length:1 |
 * SHORT      | stored:1 | key length:1 | payload length:1 | shared:1 | key | payload | padding |
 * LONG       | key length:4 | payload length:4 | key | payload |
 * </pre>
 *
 * <p>The first three are <em>bare</em>: they have one width and no payload, and order as big-endian
 * numbers. A row takes at least a word, and one word, its <em>head</em>, tells all its lengths. A
 * short row has a place for the bytes that it shares with the row before, which whoever finds the
 * two in order fills.
 */
public enum RowLayout {
  WORD(0, 7),
  FULL_WORD(0, 8),
  PAIR(0, 15),
  SHORT(4, 251),
  LONG(8, Batch.MAX_ROW_BYTES);

  /** A word as {@link Bytes#getLong} reads it, for bulk copies. */
  public static final ValueLayout.OfLong STORED_WORD =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  public static final int PAIR_BYTES = 2 * Long.BYTES;

  /** The most that a row takes beside its key and payload. */
  public static final int MAX_OVERHEAD_BYTES = PAIR_BYTES;

  /** Where a short row has its shared count. */
  private static final int SHARED_OFFSET = 3;

  public static final int SHORT_HEADER_BYTES = 4;

  /** Negative counts wrap round to the zeros at the end. */
  private static final long[] FIRST_BYTES = new long[4 * Long.BYTES];

  static {
    for (int count = 0; count < PAIR_BYTES; count++) {
      FIRST_BYTES[count] = count < Long.BYTES ? ~(-1L << (count * Byte.SIZE)) : -1;
    }
  }

  /** Where the key starts in a stored row. */
  public final int keyOffset;

  /** The most bytes of key and payload. */
  public final int maxRowBytes;

  RowLayout(int keyOffset, int maxRowBytes) {
    this.keyOffset = keyOffset;
    this.maxRowBytes = maxRowBytes;
  }

  /** Returns the layout for a load's first row. */
  static RowLayout first(int keyLength, int payloadLength) {
    return WORD.fits(keyLength, payloadLength) ? WORD : FULL_WORD.orWider(keyLength, payloadLength);
  }

  /** Returns the layout for a row that follows rows of this one. */
  RowLayout orWider(int keyLength, int payloadLength) {
    return fits(keyLength, payloadLength)
        ? this
        : isWord() && PAIR.fits(keyLength, payloadLength)
            ? PAIR
            : SHORT.fits(keyLength, payloadLength) ? SHORT : LONG;
  }

  boolean fits(int keyLength, int payloadLength) {
    return keyLength + payloadLength <= maxRowBytes
        && (!isBare() || (payloadLength == 0 && (this != FULL_WORD || keyLength == Long.BYTES)));
  }

  public boolean isBare() {
    return keyOffset == 0;
  }

  /** Returns whether a row is one bare word. */
  public boolean isWord() {
    return this == WORD || this == FULL_WORD;
  }

  /** Returns the bytes of each row, if they are bare. */
  public int width() {
    return this == PAIR ? PAIR_BYTES : Long.BYTES;
  }

  /** Returns the head of the row at an offset. */
  public long head(MemorySegment page, long at) {
    return Bytes.getLong(page, this == PAIR ? at + Long.BYTES : at);
  }

  public int keyLength(long head) {
    if (this == SHORT) {
      return (int) head >>> 8 & 0xFF;
    }
    return this == LONG ? (int) head : this == FULL_WORD ? Long.BYTES : (int) (head >>> 56);
  }

  public int payloadLength(long head) {
    return this == SHORT
        ? (int) head >>> 16 & 0xFF
        : this == LONG ? (int) (head >>> Integer.SIZE) : 0;
  }

  /** Returns the distance to the next row. */
  public int storedLength(long head) {
    if (this == SHORT) {
      return (int) head & 0xFF;
    }
    return this == LONG ? keyOffset + (int) head + (int) (head >>> Integer.SIZE) : width();
  }

  /** Returns the last word of a bare row that has a key's length, from the key's bytes there. */
  static long bareHead(long bytes, int start, int keyLength) {
    return (bytes & firstBytes(keyLength - start)) | (long) keyLength << 56;
  }

  /** Returns the mask of a word's first bytes, of which -8 to 15 are asked for. */
  static long firstBytes(int count) {
    return FIRST_BYTES[count & (FIRST_BYTES.length - 1)];
  }

  /** Returns the header of a short row. */
  static int shortHeader(int keyLength, int payloadLength) {
    int stored = Math.max(Long.BYTES, SHORT_HEADER_BYTES + keyLength + payloadLength);
    return stored | keyLength << 8 | payloadLength << 16;
  }

  /** Notes in a short row what its key shares with that of the row before. */
  public static void setShared(MemorySegment page, long at, int sharedBytes) {
    Bytes.setByte(page, at + SHARED_OFFSET, sharedBytes);
  }

  /** Returns what was noted, from a short row's header. */
  static int shared(int header) {
    return header >>> (SHARED_OFFSET * Byte.SIZE);
  }

  /** Returns a bare word as a signed number that orders as its key does. */
  public static long numberOf(long head) {
    return Long.reverseBytes(head) ^ Long.MIN_VALUE;
  }

  /** Returns the bare word of a {@linkplain #numberOf number}. */
  public static long headOf(long number) {
    return Long.reverseBytes(number ^ Long.MIN_VALUE);
  }

  /** Returns the key bytes that two bare words share. */
  public int sharedBytes(long headBefore, long head) {
    return Math.min(
        Long.numberOfTrailingZeros(headBefore ^ head) >>> 3,
        Math.min(keyLength(headBefore), keyLength(head)));
  }

  /** Returns the key bytes that two pairs share, given where their first words differ. */
  public static int sharedByPairs(long firstDifference, long headBefore, long head) {
    return Math.min(
        KeyWords.shared(firstDifference, headBefore ^ head),
        (int) (Math.min(headBefore, head) >>> 56));
  }

  /** Gives a row whose key and payload are in place its lengths, and returns where it ends. */
  int finishRow(MemorySegment page, int at, int keyLength, int payloadLength) {
    return isBare()
        ? putBare(
            page,
            at,
            Bytes.getLong(page, at),
            Bytes.getLong(page, (long) at + Long.BYTES),
            keyLength)
        : putHeader(page, at, keyLength, payloadLength);
  }

  /** Writes the header of a row that is not bare, and returns where the row ends. */
  int putHeader(MemorySegment page, int at, int keyLength, int payloadLength) {
    if (this == LONG) {
      Bytes.setLong(page, at, (long) payloadLength << Integer.SIZE | keyLength);
      return at + keyOffset + keyLength + payloadLength;
    }
    int header = shortHeader(keyLength, payloadLength);
    Bytes.setInt(page, at, header);
    return at + SHORT.storedLength(header);
  }

  /** Writes a bare row from two words that start with its key, and returns where it ends. */
  int putBare(MemorySegment page, int at, long first, long second, int keyLength) {
    if (this == PAIR) {
      Bytes.setLong(page, at, first & firstBytes(keyLength));
      Bytes.setLong(page, (long) at + Long.BYTES, bareHead(second, Long.BYTES, keyLength));
      return at + PAIR_BYTES;
    }
    Bytes.setLong(page, at, this == WORD ? bareHead(first, 0, keyLength) : first);
    return at + Long.BYTES;
  }
}
