package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.StretchReader;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/** Hands out the keys of bare rows in order, each as often as it was counted. */
final class RepeatedKeys implements BatchSource {
  private final RowLayout layout;
  private final long[] words;
  private final int[] counts;
  private final int[] order;
  private final Arena arena;
  private final Batch batch = new Batch(Slice.BATCH_ROWS);
  private int position;

  /** The rows of the current key that have been handed out. */
  private int done;

  /** The key of the last row, or -1. */
  private int before = -1;

  /** Creates the source of the keys from a position in their order on. */
  RepeatedKeys(RowLayout layout, KeyCounts table, int[] order, int first, MemoryBudget budget) {
    this.layout = layout;
    this.order = order;
    words = table.words;
    counts = table.counts;
    position = first;
    arena = PooledArena.open(budget);
  }

  @Override
  public @Nullable Batch next() {
    if (before < 0) {
      batch.segment =
          arena.allocate((long) batch.capacity() * layout.width() + Bytes.SLACK, Long.BYTES);
    }
    int rows = 0;
    for (int at = 0; rows < batch.capacity() && position < order.length; at += layout.width()) {
      int key = order[position];
      int count = Math.min(counts[key] - done, batch.capacity() - rows);
      Bytes.setLong(batch.segment, at, words[2 * key]);
      Bytes.setLong(batch.segment, (long) at + Long.BYTES, words[2 * key + 1]);
      StretchReader.repeat(batch, rows, rows + count, at, layout.keyLength(head(key)));
      batch.setSharedBytes(rows, before < 0 ? 0 : sharedBytes(before, key));
      before = key;
      rows += count;
      done += count;
      if (done == counts[key]) {
        position++;
        done = 0;
      }
    }
    return rows == 0 ? null : batch.over(batch.segment, rows);
  }

  private long head(int key) {
    return words[layout.isWord() ? 2 * key : 2 * key + 1];
  }

  private int sharedBytes(int a, int b) {
    return layout.isWord()
        ? layout.sharedBytes(head(a), head(b))
        : RowLayout.sharedByPairs(words[2 * a] ^ words[2 * b], head(a), head(b));
  }

  @Override
  public void close() {
    arena.close();
  }
}
