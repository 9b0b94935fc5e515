package dev.codeword.internal.order;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.vector.Frame;
import dev.codeword.key.Column;
import dev.codeword.key.KeyDecoder;
import dev.codeword.key.KeySchema;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Drops the rows that cannot sort before a key, judged by up to eight bytes of the first column to
 * sort on, where it lies in the input. The others lose their codes, so only a sort may read them.
 */
final class Cutoff implements BatchSource {
  private final BatchSource input;
  private final Frame frame;
  private final int column;
  private final KeyDecoder first;
  private final boolean onlyColumn;

  /** Turns a stored word into a signed one that sorts as the new key does, unless it is a null. */
  private final long flip;

  private final int nullByte;
  private final long nullWord;
  private long greatest = Long.MAX_VALUE;

  Cutoff(BatchSource input, Frame frame, List<Pick> key) {
    this.input = input;
    this.frame = frame;
    column = key.getFirst().source();
    Column source = frame.column(column);
    Column target = key.getFirst().target();
    first = new KeyDecoder(KeySchema.of(target));
    onlyColumn = key.size() == 1;
    flip = (source.isDescending() == target.isDescending() ? 0 : -1) ^ Long.MIN_VALUE;
    nullByte = Frame.nullByte(source);
    nullWord = target.isNullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
  }

  /** Takes a new key. A tie with it is dropped too, if the word is sure to show one. */
  void tighten(MemorySegment key, int length) {
    int bytes = first.wrap(key, 0, length).prefixLength(1);
    long beyond = bytes < Long.BYTES ? -1L >>> (bytes * Byte.SIZE) : 0;
    long least = (Bytes.word(key, 0) & ~beyond) ^ Long.MIN_VALUE;
    boolean dropsTies = onlyColumn && bytes <= Long.BYTES && least != Long.MIN_VALUE;
    greatest = dropsTies ? least - 1 : least | beyond;
  }

  @Override
  public @Nullable Batch next() {
    while (frame.next(input)) {
      Batch rows = frame.blank();
      int[] starts = frame.bound(column);
      int kept = rows.from;
      for (int row = 0; (row = nextCandidate(starts, row)) < frame.size(); row++) {
        frame.describe(row, kept++, 0);
      }
      rows.to = kept;
      if (rows.size() > 0) {
        return rows;
      }
    }
    return null;
  }

  private int nextCandidate(int[] starts, int from) {
    MemorySegment in = frame.segment();
    int size = frame.size();
    for (int row = from; row < size; row++) {
      long word = Bytes.word(in, starts[row]);
      if ((word >>> (Long.SIZE - Byte.SIZE) == nullByte ? nullWord : word ^ flip) <= greatest) {
        return row;
      }
    }
    return size;
  }

  @Override
  public void close() {
    input.close();
  }
}
