package dev.codeword.internal.tree;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;

/**
 * The bits of a tree entry.
 *
 * <pre>
 *   63      62    61    53 52                          13 12     10 9     0
 * +-------+-----+---------+------------------------------+---------+-------+
 * | fence | run | offset  | ~block                       | ~length | ~leaf |
 * +-------+-----+---------+------------------------------+---------+-------+
 * </pre>
 *
 * <p>An entry has all fields, a codeword the middle three. The length counts the block's bytes that
 * belong to the key, which keeps "a" apart from "a\0".
 *
 * <p>An offset too large for its field makes a far codeword: the field is all ones, and the offset
 * takes the upper 29 bits of the block's place. Far codewords order as others do, but two equal
 * ones say only that the offsets agree.
 */
public final class Codes {
  public static final int BLOCK_BYTES = 5;
  public static final int LEAF_BITS = 10;

  private static final int LENGTH_BITS = 3;
  private static final int LENGTH_MASK = (1 << LENGTH_BITS) - 1;
  private static final int BLOCK_BITS = BLOCK_BYTES * Byte.SIZE;
  private static final int VALUE_BITS = BLOCK_BITS + LENGTH_BITS;
  private static final int OFFSET_SHIFT = LEAF_BITS + VALUE_BITS;
  private static final int FAR = (1 << 9) - 1;
  private static final int FAR_BITS = 29;
  private static final long BLOCK_MASK = (1L << BLOCK_BITS) - 1;
  private static final long VALUE_MASK = ((1L << VALUE_BITS) - 1) << LEAF_BITS;

  /** The largest offset that is not far. */
  public static final int MAX_NEAR_BLOCKS = FAR - 1;

  /** The bits below a far offset, which is as many as a leaf number can take. */
  public static final int FAR_SHIFT = OFFSET_SHIFT - FAR_BITS;

  /** Set in a late fence, which is so negative and loses to every row. */
  public static final long FENCE = Long.MIN_VALUE;

  /** Set in rows of the current run, which so beat those of the next. */
  public static final long CURRENT_RUN = 1L << 62;

  /** The lowest far codeword. */
  static final long FIRST_FAR = (long) FAR << OFFSET_SHIFT;

  /** The codeword of a key that equals its base: all of a codeword's bits are set. */
  public static final long DUPLICATE = FIRST_FAR | VALUE_MASK;

  /** The highest rank that fits below a duplicate's offset. */
  private static final int LAST_RANK = (1 << (FAR_SHIFT - LEAF_BITS)) - 1;

  /** Stands for a block's length in a duplicate, which has no block of its own. */
  private static final int NO_BLOCK = LENGTH_MASK;

  /** Where the second half of {@link #MASKS} starts. */
  private static final int COMPLEMENTS = LENGTH_MASK + 1;

  /** By a block's length: the bits of a value that come from the key; then what completes them. */
  private static final long[] MASKS = new long[2 * COMPLEMENTS];

  static {
    for (int bytes = 0; bytes <= BLOCK_BYTES; bytes++) {
      MASKS[bytes] = VALUE_MASK & -1L << (OFFSET_SHIFT - bytes * Byte.SIZE);
      MASKS[COMPLEMENTS + bytes] = VALUE_MASK ^ (long) bytes << LEAF_BITS;
    }
    MASKS[COMPLEMENTS + NO_BLOCK] = DUPLICATE;
  }

  private Codes() {}

  /** Returns a code for a duplicate that loses to those of lower rank, with no tie to break. */
  static long rankedDuplicate(int rank) {
    return DUPLICATE - ((long) Math.min(rank, LAST_RANK) << LEAF_BITS);
  }

  /** Returns a codeword as it is, but a duplicate's without its rank. */
  static long unranked(long codeword) {
    return codeword | (DUPLICATE & ((rankedDuplicate(LAST_RANK) - 1 - codeword) >> 63));
  }

  /** Returns the codeword of a key that shares exactly so many bytes with its base. */
  public static long of(MemorySegment segment, long offset, int length, int sharedBytes) {
    long offsetBlocks = blocksIn(sharedBytes);
    long start = offsetBlocks * BLOCK_BYTES;
    int bytes = bytesIn(length - start) | ~(sharedBytes - length) >> 31;
    return pack(offsetBlocks, value(Bytes.word(segment, offset + start), bytes));
  }

  /** Returns the codeword of a key that leaves its base in a whole block of zeros. */
  public static long ofZeros(int offsetBlocks) {
    return pack(offsetBlocks, value(0, BLOCK_BYTES));
  }

  /** Returns the bits by which a block at the top of a word differs from zeros, unless far. */
  public static long blockOf(long word) {
    return word >>> (Long.SIZE - OFFSET_SHIFT) & BLOCK_MASK << (LEAF_BITS + LENGTH_BITS);
  }

  /**
   * Returns the codeword of a key that sorts below its base, among keys that descend. Its value is
   * not complemented, so that the higher codeword still comes first.
   */
  public static long inReverse(MemorySegment segment, long offset, int length, int sharedBytes) {
    long offsetBlocks = blocksIn(sharedBytes);
    return pack(offsetBlocks, valueAt(segment, offset, length, offsetBlocks) ^ VALUE_MASK);
  }

  /** Divides by the block's five bytes, without the JIT's correction for negative numbers. */
  static long blocksIn(long bytes) {
    return (bytes * 0x66666667L) >>> 33;
  }

  /** Returns the whole blocks shared with the base; for a duplicate, more than any key has. */
  public static int offsetBlocks(long codeword) {
    int offset = (int) nearOffset(codeword);
    return offset < FAR ? offset : (int) (codeword >>> FAR_SHIFT) & ((1 << FAR_BITS) - 1);
  }

  /** Returns the offset of a codeword that is not far. */
  static long nearOffset(long codeword) {
    return codeword >>> OFFSET_SHIFT & FAR;
  }

  /** Returns where the block starts in which a key leaves its base, or else {@code limit}. */
  public static int blockStart(long codeword, int limit) {
    return (int) Math.min((long) offsetBlocks(codeword) * BLOCK_BYTES, limit);
  }

  /** Returns the complemented block, or as much of it as a far codeword keeps. */
  public static long block(long codeword) {
    long aligned = codeword < FIRST_FAR ? codeword : codeword << FAR_BITS;
    return (aligned >>> (LEAF_BITS + LENGTH_BITS)) & BLOCK_MASK;
  }

  /**
   * Returns the block and length fields, in their place, for a block that starts inside the key or
   * at its end.
   */
  static long valueAt(MemorySegment segment, long offset, int length, long offsetBlocks) {
    long start = offsetBlocks * BLOCK_BYTES;
    return value(Bytes.word(segment, offset + start), bytesIn(length - start));
  }

  /** Returns how many of the bytes that a key has left belong to its next block. */
  static int bytesIn(long rest) {
    return (int) Math.min(rest, BLOCK_BYTES);
  }

  /** Returns the block and length fields for a block of so many bytes, at the top of a word. */
  static long value(long word, int bytes) {
    int place = bytes & LENGTH_MASK;
    return (word >>> (Long.SIZE - OFFSET_SHIFT) & MASKS[place]) ^ MASKS[COMPLEMENTS + place];
  }

  /** Returns whether a value's block is whole, so that its key may go on. */
  static boolean isWhole(long value) {
    return (value & LENGTH_MASK << LEAF_BITS) == (~BLOCK_BYTES & LENGTH_MASK) << LEAF_BITS;
  }

  static long pack(long offsetBlocks, long value) {
    if (offsetBlocks < FAR) {
      // A shift would be merged with that of the division, into three instructions.
      return Long.rotateLeft(offsetBlocks, OFFSET_SHIFT) | value;
    }
    return value == DUPLICATE
        ? DUPLICATE
        : FIRST_FAR | offsetBlocks << FAR_SHIFT | (value >>> FAR_BITS & VALUE_MASK);
  }
}
