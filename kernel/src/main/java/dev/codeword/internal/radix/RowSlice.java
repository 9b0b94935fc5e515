package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Copies a range's rows side by side into the cache, and sorts them there. */
final class RowSlice implements SliceSorter, Slice {
  private static final int CACHE_LINE_BYTES = 64;

  private final SliceSize size;
  private final Arena arena;
  private final CachedSort rows;
  private final Batch batch;
  private MemorySegment buffer = MemorySegment.NULL;
  private MemorySegment lastKey = MemorySegment.NULL;
  private int position;
  private long fetchedBytes;
  private long sortingThread;

  /** Keeps loads that only fill the cache from being optimized away. */
  @SuppressWarnings("unused")
  private long touched;

  RowSlice(CachedSort rows, SliceSize size, Arena arena) {
    this.rows = rows;
    this.size = size;
    this.arena = arena;
    batch = new Batch(size.batchRows());
  }

  @Override
  public Slice sort(Range range) {
    fetch(range);
    rows.sort();
    lastKey = range.keyAt(rows.offset(range.rows() - 1), rows.keyLength(range.rows() - 1));
    position = 0;
    sortingThread = Thread.currentThread().threadId();
    return this;
  }

  private void fetch(Range range) {
    if (buffer.byteSize() == 0) {
      buffer = arena.allocate((long) size.bytes() + Bytes.SLACK, Long.BYTES);
    }
    rows.reset(buffer, range.rows(), size.rows(), range.depth());
    touched = range.touch();
    Stretch[] stretches = range.stretches();
    int listed = 0;
    int at = 0;
    for (int i = 0; i < stretches.length; i++) {
      int length = range.end(i) - range.start(i);
      MemorySegment.copy(stretches[i].page(), range.start(i), buffer, at, length);
      at += length;
      if (i + 1 == stretches.length || stretches[i + 1].layout() != stretches[i].layout()) {
        rows.addAll(stretches[i].layout(), listed, at);
        listed = at;
      }
    }
    fetchedBytes = at;
  }

  @Override
  public @Nullable Batch next() {
    if (position == rows.size()) {
      return null;
    }
    if (position == 0 && sortingThread != Thread.currentThread().threadId()) {
      streamIn();
    }
    position += rows.read(position, batch).size();
    return batch;
  }

  /** Fetches the rows from another core's cache in one sweep, rather than a miss at a time. */
  private void streamIn() {
    long sum = 0;
    for (long at = 0; at < fetchedBytes; at += CACHE_LINE_BYTES) {
      sum += Bytes.getLong(buffer, at);
    }
    touched = sum;
  }

  @Override
  public MemorySegment lastKey() {
    return lastKey;
  }
}
