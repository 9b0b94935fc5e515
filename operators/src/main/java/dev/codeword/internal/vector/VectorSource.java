package dev.codeword.internal.vector;

import dev.codeword.internal.batch.BatchSource;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A source that may be able to show its rows as columns of its own inputs, without writing them. A
 * reader that takes those {@link #vectors} asks for no batch.
 */
public interface VectorSource extends BatchSource {
  /** Returns the vectors of all rows to come, or null if this source has only batches. */
  @Nullable Vectors vectors();

  /** Moves the vectors to the next rows, and returns false at the end. */
  boolean nextVectors();

  /** Returns an input's own vectors if it has any, and else the frame that would take its rows. */
  static Vectors of(BatchSource input, Supplier<Frame> frame) {
    Vectors own = input instanceof VectorSource source ? source.vectors() : null;
    return own == null ? frame.get() : own;
  }
}
