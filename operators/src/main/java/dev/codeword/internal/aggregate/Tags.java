package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.column.Cut;
import dev.codeword.internal.column.Hash;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.vector.Piece;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.ColumnVector;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A word for the grouping key of each of some rows. One that is positive stands for no other key; a
 * negative one is a hash, and its key must be compared. None is 0.
 *
 * <p>Where neighbours mostly have one key, as the rows of one parent do after a join, each stretch
 * of them has a single tag.
 */
final class Tags {
  /** Most integers are positive with this added. */
  private static final long BIAS = 1L << 62;

  /** Stretches are looked for if over half of so many first rows repeat a tag. */
  private static final int SAMPLED_ROWS = 16;

  /** Differs from run to run, so that no input is bad for all; the result does not depend on it. */
  final long seed = ThreadLocalRandom.current().nextLong();

  final long[] words;

  /** The rows that the tags stand for, if they are fewer than those. */
  final Stretches stretches;

  private boolean joined;

  private final Vectors rows;
  private final Cut key;
  private final Piece[] pieces;
  private final int[] lengths;

  /** The key's only column if that holds integers, whose values are then their tags; else -1. */
  private final int integers;

  private boolean located;

  Tags(Vectors rows, List<Pick> picks) {
    this.rows = rows;
    key = new Cut(rows, picks);
    pieces = key.pieces().toArray(new Piece[0]);
    words = new long[rows.lanes()];
    lengths = new int[rows.lanes()];
    stretches = new Stretches(rows.lanes());
    Pick first = picks.getFirst();
    integers = picks.size() == 1 && first.target().type().isInteger() ? first.source() : -1;
  }

  /** Tags the present rows, or if it may their stretches, and returns the number of tags. */
  int compute(boolean mayJoin) {
    int size = rows.size();
    located = false;
    if (integers >= 0) {
      takeValues(rows.values(integers), size);
    } else {
      takeBytes(size);
    }
    int fresh = 0;
    for (int row = 1; row < Math.min(size, SAMPLED_ROWS); row++) {
      fresh += differs(words[row], words[row - 1]);
    }
    joined = mayJoin && size >= SAMPLED_ROWS && fresh < SAMPLED_ROWS / 2;
    return joined ? joinStretches(size) : size;
  }

  /** Returns 0 if two tags are sure to stand for one key, and else 1. */
  private static int differs(long tag, long other) {
    return (int) (((tag - other) | (other - tag) | tag) >>> 63);
  }

  private int joinStretches(int size) {
    int[] heads = stretches.heads;
    int count = 1;
    for (int row = 1; row < size; row++) {
      heads[count] = row;
      count += differs(words[row], words[row - 1]);
    }
    heads[count] = size;
    for (int i = 0; i < count; i++) {
      words[i] = words[heads[i]];
    }
    stretches.count = count;
    return count;
  }

  boolean areOfStretches() {
    return joined;
  }

  private int rowOf(int tag) {
    return joined ? stretches.heads[tag] : tag;
  }

  private void takeValues(ColumnVector vector, int size) {
    long[] values = vector.longs();
    for (int row = 0; row < size; row++) {
      // The one value that would become 0 gets another's tag, and both are compared.
      long biased = values[row] + BIAS;
      words[row] = biased | ((biased - 1) & Long.MIN_VALUE);
    }
    for (int row = 0; vector.hasNulls() && row < size; row++) {
      words[row] = vector.isNull(row) ? -1 : words[row];
    }
  }

  /** A key of up to seven bytes follows a bit that marks its length. */
  private void takeBytes(int size) {
    Arrays.fill(words, 0, size, 1);
    Arrays.fill(lengths, 0, size, 0);
    key().addLengths(lengths);
    for (Piece piece : pieces) {
      pack(piece.segment(), piece.starts(), piece.ends(), size);
    }
    int all = 0;
    for (int row = 0; row < size; row++) {
      all |= lengths[row] >>> 3;
    }
    for (int row = 0; all != 0 && row < size; row++) {
      if (lengths[row] >= Long.BYTES) {
        words[row] = hash(row) | Long.MIN_VALUE;
      }
    }
  }

  private void pack(MemorySegment in, int[] starts, int[] ends, int size) {
    for (int row = 0; row < size; row++) {
      int bits = (ends[row] - starts[row]) * Byte.SIZE;
      words[row] = words[row] << bits | Bytes.word(in, starts[row]) >>> -bits;
    }
  }

  private long hash(int row) {
    long hash = seed;
    for (Piece piece : pieces) {
      int start = piece.starts()[row];
      hash = Hash.of(hash, piece.segment(), start, piece.ends()[row] - start);
    }
    return hash;
  }

  private Cut key() {
    if (!located) {
      key.locate();
      located = true;
    }
    return key;
  }

  int keyLength(int tag) {
    return key().length(rowOf(tag));
  }

  /** Writes the key of the tag at an index; see {@link Cut#write}. */
  void writeKey(int tag, MemorySegment target, int offset) {
    key().write(rowOf(tag), target, offset);
  }

  /** Returns whether the key of the tag at an index is these bytes. */
  boolean hasKey(int tag, MemorySegment bytes, long offset, int keyLength) {
    if (keyLength(tag) != keyLength) {
      return false;
    }
    int row = rowOf(tag);
    long at = offset;
    for (Piece piece : pieces) {
      int start = piece.starts()[row];
      int length = piece.ends()[row] - start;
      if (Bytes.mismatch(piece.segment(), start, bytes, at, 0, length) < length) {
        return false;
      }
      at += length;
    }
    return true;
  }
}
