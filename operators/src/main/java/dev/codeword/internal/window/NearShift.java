package dev.codeword.internal.window;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.column.Cut;
import dev.codeword.internal.vector.Assembler;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Nulls;
import dev.codeword.internal.vector.Piece;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.memory.MemoryBudget;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shifts a column, a column at a time, among the rows of one frame that both ends lie in. */
final class NearShift implements AutoCloseable {
  private final Frame frame;
  private final int partitionColumns;
  private final Piece source;
  private final Piece shifted = new Piece();
  private final Nulls nulls;
  private final Assembler output;
  private final int[] partitions;
  private final int[] starts;
  private final int[] ends;

  /** Creates the shift of a value that, like the kept columns, is located by the caller. */
  NearShift(
      MemoryBudget budget, Frame frame, int partitionColumns, Cut kept, Cut value, byte[] none) {
    this.frame = frame;
    this.partitionColumns = partitionColumns;
    source = value.pieces().getFirst();
    nulls = new Nulls(none, frame.lanes());
    List<Piece> pieces =
        Stream.concat(kept.pieces().stream(), Stream.of(shifted, nulls.piece)).toList();
    output = new Assembler(budget, frame.lanes(), pieces);
    partitions = new int[frame.lanes()];
    starts = new int[frame.lanes()];
    ends = new int[frame.lanes()];
  }

  /** Starts on some rows, each with the value that lies {@code offset} rows on. */
  void start(int from, int to, int offset) {
    numberPartitions();
    int[] valueStarts = source.starts();
    int[] valueEnds = source.ends();
    for (int row = from; row < to; row++) {
      int apart = -Math.abs(partitions[row + offset] - partitions[row]) >> 31;
      starts[row] = valueStarts[row + offset] & ~apart;
      ends[row] = valueEnds[row + offset] & ~apart;
      nulls.set(row, apart);
    }
    shifted.set(source, starts, ends);
    output.keepKeys(frame, frame.keyColumns());
    output.start(from, to);
  }

  private void numberPartitions() {
    int[] sharedEnds = frame.sharedEnds();
    int[] prefixEnds = frame.bound(partitionColumns);
    for (int row = 0, number = 0, size = frame.size(); row < size; row++) {
      number += Vectors.startsGroup(sharedEnds[row], prefixEnds[row]);
      partitions[row] = number;
    }
  }

  /** Returns the next of those rows, or null if none is left. */
  @Nullable Batch next() {
    return output.next();
  }

  @Override
  public void close() {
    output.close();
  }
}
