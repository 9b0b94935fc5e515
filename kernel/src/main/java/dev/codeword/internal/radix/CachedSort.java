package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.load.RowLayout;
import java.lang.foreign.MemorySegment;

/** Sorts rows that lie side by side in the cache, and leaves them where they are. */
interface CachedSort {
  /** Starts on so many rows whose keys share {@code depth} bytes. The segment has slack. */
  void reset(MemorySegment rowBytes, int count, int mostRows, int depth);

  /** Adds the rows that lie in the next part of the segment. */
  void addAll(RowLayout layout, int start, int end);

  void sort();

  /**
   * Describes the sorted rows from a position on in a batch, as many as it holds. All but the very
   * first have their codes.
   */
  Batch read(int from, Batch batch);

  int size();

  /** Returns where the key at a position in the order starts. */
  int offset(int position);

  int keyLength(int position);
}
