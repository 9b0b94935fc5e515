package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.load.Stretch;
import org.jspecify.annotations.Nullable;

/** The rows of one short stretch, sorted where they lie. A small sort takes nothing else. */
final class InPlaceSlice implements BatchSource {
  /** Beyond this, bare words repay the setting up of their own way. */
  private static final int MAX_WORDS = 256;

  private final KeySort rows = new KeySort();
  private final Stretch stretch;
  private final Batch batch;
  private int position;

  InPlaceSlice(Stretch stretch) {
    this.stretch = stretch;
    batch = new Batch(Math.min(stretch.rows(), Slice.BATCH_ROWS));
  }

  static boolean suits(Stretch stretch, long workspaceBytes) {
    return stretch.end() <= KeySort.MAX_BYTES
        && (stretch.rows() <= MAX_WORDS || !stretch.layout().isWord())
        && (long) stretch.rows() * (KeySort.BYTES_PER_ROW + Batch.BYTES_PER_ROW) <= workspaceBytes;
  }

  /** Within the long chain of calls that finishes a sort, the JIT would not inline these loops. */
  @Override
  public @Nullable Batch next() {
    if (position == stretch.rows()) {
      return null;
    }
    if (position == 0) {
      rows.reset(stretch.page(), stretch.rows(), stretch.rows(), 0);
      rows.addAll(stretch.layout(), stretch.start(), stretch.end());
      rows.sort();
    }
    position += rows.read(position, batch).size();
    return batch;
  }

  @Override
  public void close() {}
}
