package dev.codeword.internal.batch;

import dev.codeword.internal.version.Deletions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sorted stream of coded rows, a batch at a time. A source owns its inputs. */
public interface BatchSource extends AutoCloseable {
  int NO_INPUT = -1;

  /**
   * Returns the next batch, which is never empty, or null at the end. The batch before becomes
   * invalid. After null only {@link #seek} and {@link #close} follow, after a throw only close.
   */
  @Nullable Batch next();

  /** Like {@link #next}, for a consumer that can also read a batch of {@link Picks}. */
  default @Nullable Batch nextOrPicks() {
    return next();
  }

  /**
   * Like {@link #next}, for a consumer that can also read {@linkplain Batch#packed packed} rows.
   */
  default @Nullable Batch nextOrPacked() {
    return next();
  }

  /**
   * May pass over next rows that share at least so many bytes, and returns how many it did. A batch
   * must have been read since the last seek.
   */
  default long skip(int sharedBytes) {
    return 0;
  }

  /** Returns which input of a caller's merge gave a row of the last batch, or {@link #NO_INPUT}. */
  default int inputOf(int row) {
    return NO_INPUT;
  }

  default boolean canSeek() {
    return false;
  }

  /** Returns whether {@link #seek(Span)} takes a span in reverse. */
  default boolean canReverse() {
    return false;
  }

  /** Continues with the first row whose key is at least {@code key}; it shares 0 bytes. */
  default void seek(byte[] key) {
    throw new UnsupportedOperationException("this source cannot seek");
  }

  /**
   * Continues with the first row of a span, which shares 0 bytes. The far end is only a hint: the
   * source may end there, or go on. In reverse, all rows come in the opposite order, and each has
   * the count that it shares with the one that came before it.
   */
  default void seek(Span span) {
    seek(span.from());
  }

  /** Returns the range tombstones that go with the rows. */
  default List<Deletions> deletions() {
    return List.of();
  }

  /** Frees all that the source holds. Closing again does nothing. */
  @Override
  void close();
}
