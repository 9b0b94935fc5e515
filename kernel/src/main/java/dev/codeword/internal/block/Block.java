package dev.codeword.internal.block;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;

/**
 * Says where the plain body of a block of rows lies, with {@link Bytes#SLACK} bytes behind it. It
 * owns nothing, and is pointed at one block after another.
 */
public final class Block {
  static final int NO_DIRECTORY = -1;

  MemorySegment segment = MemorySegment.NULL;
  int offset;
  int length;
  int count;

  /** Where the block's {@link RowDirectory} lies in the same segment. */
  int directory = NO_DIRECTORY;

  /** Never read: it keeps the compiler from dropping loads. */
  int touched;

  public Block over(MemorySegment segment, int offset, int length, int count) {
    this.segment = segment;
    this.offset = offset;
    this.length = length;
    this.count = count;
    directory = NO_DIRECTORY;
    return this;
  }

  /** Fetches a stretch ahead, since each row's header would have to wait for the one before. */
  void touch(MemorySegment bytes, long from, long to) {
    touched = Bytes.touch(bytes, from, to);
  }

  public int length() {
    return length;
  }

  public int count() {
    return count;
  }
}
