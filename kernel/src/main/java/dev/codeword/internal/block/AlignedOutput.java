package dev.codeword.internal.block;

import java.io.IOException;
import java.lang.foreign.MemorySegment;

/**
 * Gathers bytes into writes that end at multiples of a buffer's size. The page cache then takes
 * them in large pieces, in about half the time.
 */
public final class AlignedOutput implements BlockWriter.Output {
  private final MemorySegment buffer;
  private final BlockWriter.Output target;

  /** The part of the buffer that is yet to be written. */
  private long from;

  private long to;
  private long size;

  /** Creates the output to a target that has so many bytes already. */
  public AlignedOutput(MemorySegment buffer, BlockWriter.Output target, long length) {
    this.buffer = buffer;
    this.target = target;
    from = length % buffer.byteSize();
    to = from;
    size = length;
  }

  /** Creates the output to an empty target, and adds a header that is shorter than the buffer. */
  public AlignedOutput(MemorySegment buffer, BlockWriter.Output target, MemorySegment header) {
    this(buffer.copyFrom(header), target, header.byteSize());
    from = 0;
  }

  /** Returns the target's size once all is written. */
  public long size() {
    return size;
  }

  @Override
  public void append(MemorySegment bytes) throws IOException {
    append(bytes, bytes.byteSize());
  }

  /** Adds the first bytes of a segment. */
  public void append(MemorySegment bytes, long length) throws IOException {
    size += length;
    for (long done = 0, count; done < length; done += count) {
      count = Math.min(buffer.byteSize() - to, length - done);
      MemorySegment.copy(bytes, done, buffer, to, count);
      to += count;
      if (to == buffer.byteSize()) {
        flush();
      }
    }
  }

  /** Writes what has been gathered. */
  public void flush() throws IOException {
    if (from < to) {
      target.append(buffer.asSlice(from, to - from));
      to %= buffer.byteSize();
      from = to;
    }
  }
}
