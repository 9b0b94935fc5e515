package dev.codeword.run;

import dev.codeword.internal.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;

/**
 * The bytes of a run file, wherever they are kept. Supply your own to read from an object store, to
 * decrypt or to throttle.
 *
 * <p>Several threads may read at once. Errors name the file by the source's {@code toString}.
 */
public interface RunSource extends Closeable {
  /** Returns the file's size in bytes. It is asked once. */
  long size() throws IOException;

  /**
   * Reads into the start of {@code target}, which is not empty and is valid only during the call.
   * If less than all of it is filled, the rest is asked for next.
   *
   * @return the bytes read, which are at least 1 unless the file ends at {@code position}
   */
  int read(long position, MemorySegment target) throws IOException;

  /** Called once, when the file is closed or has failed to open. */
  @Override
  default void close() throws IOException {}

  /**
   * Opens a file of any file system.
   *
   * @throws java.io.UncheckedIOException if it cannot be opened, or is no regular file
   */
  static RunSource of(Path path) {
    return FileSource.open(path);
  }

  /**
   * Returns the bytes of a channel from its position 0, and takes it over. An interrupt closes a
   * {@link java.nio.channels.FileChannel} for all threads, so prefer a path where there is one.
   */
  static RunSource of(SeekableByteChannel channel) {
    return new FileSource(DiskFile.over(channel), null);
  }

  /**
   * Returns the bytes of a segment, such as a mapped file, which must outlive the source. Several
   * threads need one of a shared arena.
   */
  static RunSource of(MemorySegment bytes) {
    long size = bytes.byteSize();
    return new RunSource() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public int read(long position, MemorySegment target) {
        int length = Math.clamp(size - position, 0, Math.toIntExact(target.byteSize()));
        MemorySegment.copy(bytes, Math.min(position, size), target, 0, length);
        return length;
      }

      @Override
      public String toString() {
        return "in a segment";
      }
    };
  }
}
