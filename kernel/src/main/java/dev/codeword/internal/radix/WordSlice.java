package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Sorts a range of bare words. Equal words are equal rows, so they need no row numbers. */
final class WordSlice implements SliceSorter, Slice {
  static final int BYTES_PER_ROW = Long.BYTES + WordSort.BYTES_PER_WORD;

  private final SliceSize size;
  private final RowLayout layout;
  private final WordSort wordSort = new WordSort();
  private final Batch batch;
  private final MemorySegment buffer;
  private long[] words = {};
  private int count;
  private int position;

  /** Keeps loads that only fill the cache from being optimized away. */
  @SuppressWarnings("unused")
  private long touched;

  WordSlice(RowLayout layout, SliceSize size, Arena arena) {
    this.size = size;
    this.layout = layout;
    batch = new Batch(size.batchRows());
    buffer = arena.allocate((long) batch.capacity() * Long.BYTES + Bytes.SLACK, Long.BYTES);
  }

  @Override
  public Slice sort(Range range) {
    count = range.rows();
    if (count > words.length) {
      words = new long[Math.max(count, Math.min(2 * words.length, size.rows()))];
    }
    touched = range.touch();
    Stretch[] stretches = range.stretches();
    for (int i = 0, at = 0; i < stretches.length; i++) {
      int rows = (range.end(i) - range.start(i)) / Long.BYTES;
      MemorySegment.copy(
          stretches[i].page(), RowLayout.STORED_WORD, range.start(i), words, at, rows);
      at += rows;
    }
    for (int i = 0; i < count; i++) {
      words[i] = RowLayout.numberOf(words[i]);
    }
    wordSort.sort(words, 0, count, 0);
    position = 0;
    return this;
  }

  @Override
  public @Nullable Batch next() {
    int rows = Math.min(count - position, batch.capacity());
    if (rows == 0) {
      return null;
    }
    long before = RowLayout.headOf(words[Math.max(0, position - 1)]);
    for (int row = 0; row < rows; row++) {
      long head = RowLayout.headOf(words[position + row]);
      Bytes.setLong(buffer, (long) row * Long.BYTES, head);
      batch.set(row, row * Long.BYTES, layout.keyLength(head), 0, layout.sharedBytes(before, head));
      before = head;
    }
    position += rows;
    return batch.over(buffer, rows);
  }

  @Override
  public MemorySegment lastKey() {
    long word = words[count - 1];
    byte[] key = ByteBuffer.allocate(Long.BYTES).putLong(word ^ Long.MIN_VALUE).array();
    return MemorySegment.ofArray(key).asSlice(0, layout.keyLength(RowLayout.headOf(word)));
  }
}
