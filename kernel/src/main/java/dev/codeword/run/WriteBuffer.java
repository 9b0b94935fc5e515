package dev.codeword.run;

import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** Gathers the bytes of a run file, from its header on, into writes of one size. */
final class WriteBuffer {
  static final int MIN_BYTES = 4 * 1024;

  /** Writes of this size are cheap for the page cache, and their buffer still fits in L2. */
  static final int MAX_BYTES = 256 * 1024;

  private final MemorySegment buffer;
  private final RunTarget target;
  private long written;
  private long buffered = RunFormat.HEADER_BYTES;

  WriteBuffer(MemorySegment buffer, RunTarget target) {
    this.buffer = buffer;
    this.target = target;
    buffer.copyFrom(RunFormat.header());
  }

  /** Adds the first {@code length} bytes of a segment. */
  void append(MemorySegment bytes, long length) throws IOException {
    for (long done = 0, count; done < length; done += count) {
      count = Math.min(buffer.byteSize() - buffered, length - done);
      MemorySegment.copy(bytes, done, buffer, buffered, count);
      buffered += count;
      if (buffered == buffer.byteSize()) {
        flush();
      }
    }
  }

  void flush() throws IOException {
    if (buffered > 0) {
      target.append(buffer.asSlice(0, buffered));
      written += buffered;
      buffered = 0;
    }
  }

  long size() {
    return written + buffered;
  }
}
