package dev.codeword.internal.stream;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import org.jspecify.annotations.Nullable;

/** An input that is consumed at its reader's pace, by moving a batch's {@code from} forward. */
public final class Lookahead implements AutoCloseable {
  private final BatchSource input;
  private @Nullable Batch batch;
  private boolean ended;

  public Lookahead(BatchSource input) {
    this.input = input;
  }

  /** Returns rows not yet consumed, or null at the end. Consumed rows may become invalid. */
  public @Nullable Batch rows() {
    Batch current = buffered();
    if (current == null) {
      return hold(ended ? null : input.next());
    }
    if (current.packed != null) {
      current.unpack(current.from, current.to);
      current.packed = null;
    }
    return current;
  }

  /** Does the same for a reader that can take {@linkplain Batch#packed packed} rows. */
  public @Nullable Batch rowsOrPacked() {
    Batch current = buffered();
    return current != null ? current : hold(ended ? null : input.nextOrPacked());
  }

  /** Returns the rows not yet consumed that are at hand, or null if more would have to be read. */
  public @Nullable Batch buffered() {
    Batch current = batch;
    return current != null && current.from < current.to ? current : null;
  }

  private @Nullable Batch hold(@Nullable Batch next) {
    batch = next;
    ended = batch == null;
    return batch;
  }

  /** Continues with the first row whose key is at least {@code key}. */
  public void seek(byte[] key) {
    batch = null;
    ended = false;
    input.seek(key);
  }

  @Override
  public void close() {
    input.close();
  }
}
