package dev.codeword.run;

import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Where a run file's bytes go, from first to last. Supply your own to write to an object store, to
 * encrypt or to throttle.
 *
 * <p>One thread calls a target. Errors name the file by the target's {@code toString}.
 */
@FunctionalInterface
public interface RunTarget extends Closeable {
  /** Appends all of {@code bytes}, up to 256 KiB, which are valid only during the call. */
  void append(MemorySegment bytes) throws IOException;

  /** Makes the complete file durable and visible. */
  default void commit() throws IOException {}

  /** Called once, whatever happens. Without a commit before, it should discard the bytes. */
  @Override
  default void close() throws IOException {}

  /** Removes the file, if it was committed. A compaction that fails calls this after closing. */
  default void delete() throws IOException {}

  /**
   * Starts a new file of any file system, which appears as {@link RunWriter#finish} describes.
   *
   * @throws java.io.UncheckedIOException if it cannot be started, or the path is taken
   */
  static RunTarget of(Path path) {
    return FileTarget.ofNew(path);
  }

  /** Returns a target that writes to a blocking channel. Forcing and closing it are left to you. */
  static RunTarget of(WritableByteChannel channel) {
    Objects.requireNonNull(channel, "channel");
    return new RunTarget() {
      @Override
      public void append(MemorySegment bytes) throws IOException {
        for (ByteBuffer buffer = bytes.asByteBuffer(); buffer.hasRemaining(); ) {
          channel.write(buffer);
        }
      }

      @Override
      public String toString() {
        return "in a channel";
      }
    };
  }

  /** Returns a target that fills a segment from its start, up to {@link RunWriter#sizeBytes}. */
  static RunTarget of(MemorySegment room) {
    long size = room.byteSize();
    return new RunTarget() {
      private long written;

      @Override
      public void append(MemorySegment bytes) throws IOException {
        if (bytes.byteSize() > size - written) {
          throw new IOException("it needs more than the segment's " + size + " bytes");
        }
        MemorySegment.copy(bytes, 0, room, written, bytes.byteSize());
        written += bytes.byteSize();
      }

      @Override
      public String toString() {
        return "in a segment";
      }
    };
  }
}
