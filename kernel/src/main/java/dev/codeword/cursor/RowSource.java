package dev.codeword.cursor;

import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A caller's own sorted rows, for {@link Cursor#of}.
 *
 * <p>The cursor reads a little ahead of its consumer, and a merge with threads calls its sources
 * from another thread, though never from two at once. Closing such a merge waits for a read in
 * progress. What a source throws reaches the consumer.
 */
@FunctionalInterface
public interface RowSource extends Closeable {
  /**
   * Adds the next row, or the next few, to {@code sink}, which is valid only during the call.
   *
   * <p>A source that has nothing yet may add no row. It is asked again, less and less often, until
   * it has one, its thread is interrupted, or its reader is closed or cancelled.
   *
   * @return false if no more rows will follow those added
   */
  boolean read(SortedSink sink) throws IOException;

  /** Returns whether {@link #seek} works. */
  default boolean canSeek() {
    return false;
  }

  /**
   * Goes back or forward so that reading continues at the first row whose key is at least {@code
   * key}, or anywhere before it, such as its page's start. The cursor skips the rows in between.
   * The first row read afterwards shares 0 bytes.
   */
  default void seek(byte[] key) throws IOException {
    throw new UnsupportedOperationException("this source cannot seek");
  }

  /** Returns whether {@link #seekBelow} works, as well as {@link #seek}. */
  default boolean canReverse() {
    return false;
  }

  /**
   * Turns round, so that reading gives the rows in the opposite order until the next {@link #seek}.
   * It continues at the last row whose key is below {@code end}, or anywhere above it; null asks
   * for the last row of all. The first row read afterwards shares 0 bytes.
   */
  default void seekBelow(byte @Nullable [] end) throws IOException {
    throw new UnsupportedOperationException("this source cannot read in reverse");
  }

  /** Called once, when the cursor is closed or has failed. */
  @Override
  default void close() throws IOException {}

  /** Returns a source of keys without payloads. */
  static RowSource of(Iterator<byte[]> sortedKeys) {
    return of(sortedKeys, (key, sink) -> sink.add(key));
  }

  /** Returns a source of the rows that {@code writer} adds for each of the items. */
  static <T> RowSource of(Iterator<T> sortedItems, BiConsumer<? super T, SortedSink> writer) {
    return sink -> {
      boolean more = sortedItems.hasNext();
      if (more) {
        writer.accept(sortedItems.next(), sink);
      }
      return more;
    };
  }

  /**
   * Returns a source of a map's keys and payloads, such as a memtable's, which can seek and
   * reverse. The map is read as it is at each step, so one that is being written must be
   * concurrent.
   *
   * @param sorted is ordered by {@link java.util.Arrays#compareUnsigned(byte[], byte[])}
   * @throws IllegalArgumentException if it takes bytes as signed
   */
  static RowSource of(NavigableMap<byte[], byte[]> sorted) {
    Comparator<? super byte[]> order = sorted.comparator();
    if (order != null && order.compare(new byte[] {0x7F}, new byte[] {(byte) 0x80}) >= 0) {
      throw new IllegalArgumentException(
          "the map must put 7F before 80, as Arrays::compareUnsigned does");
    }
    return new MapSource(sorted);
  }
}
