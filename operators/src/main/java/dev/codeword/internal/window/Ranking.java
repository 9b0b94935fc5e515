package dev.codeword.internal.window;

import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.codec.ColumnCodec;
import dev.codeword.internal.vector.Formula;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Piece;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnBatch;
import dev.codeword.key.ColumnVector;

/**
 * Numbers the rows of each partition from their codes: a row that shares less than the partition's
 * columns starts another, and one that shares its whole key is a peer of the row before.
 */
public final class Ranking implements Formula {
  /** SQL's three functions. */
  public enum Kind {
    ROW_NUMBER,
    RANK,
    DENSE_RANK
  }

  private final Frame frame;
  private final Kind kind;
  private final int partitionColumns;
  private final ColumnVector numbers;
  private final ColumnBatch batch;

  /** What counts in the partition so far: its rows, or for a dense rank its different keys. */
  private long count;

  private long number;

  public Ranking(Frame frame, Kind kind, int partitionColumns, Column column) {
    this.frame = frame;
    this.kind = kind;
    this.partitionColumns = partitionColumns;
    numbers = ColumnVector.of(column);
    batch = ColumnBatch.of(numbers).reset(frame.lanes());
  }

  @Override
  public int compute(int from, Piece result) {
    batch.reset(frame.size());
    number(numbers.longs(), frame.bound(partitionColumns));
    ArrayRows encoded = ColumnCodec.encode(batch);
    result.set(encoded.bytes(), encoded.starts(), encoded.ends());
    return frame.size();
  }

  /** Has no branch, since neither partitions nor ties can be predicted. */
  private void number(long[] out, int[] partitionEnds) {
    int[] sharedEnds = frame.sharedEnds();
    int[] keyEnds = frame.keyEnds();
    int ignoresTies = kind == Kind.ROW_NUMBER ? 1 : 0;
    int countsTies = kind == Kind.DENSE_RANK ? 0 : 1;
    // A first row with an empty key is nobody's peer.
    int first = number == 0 ? 1 : 0;
    long counted = count;
    long last = number;
    for (int row = 0, size = frame.size(); row < size; row++) {
      long fresh = Vectors.startsGroup(sharedEnds[row], keyEnds[row]) | ignoresTies | first;
      counted &= Vectors.startsGroup(sharedEnds[row], partitionEnds[row]) - 1L;
      counted += fresh | countsTies;
      last += (counted - last) & -fresh;
      out[row] = last;
      first = 0;
    }
    count = counted;
    number = last;
  }
}
