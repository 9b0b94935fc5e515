package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.stream.Scratch;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.Column;
import dev.codeword.key.KeyDecoder;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;

/** The least or greatest value of a column of any type, found among its encoded bytes. */
public final class Extreme extends Fold {
  /** The smallest scratch buffer, with its slack, holds a value of any type of bounded length. */
  private static final int SHORT_VALUE_BYTES = 256;

  private final int index;
  private final int sign;
  private final int nullByte;
  private final KeyDecoder decoder;
  private final Scratch best;

  /** The length of the best value; 0 while there is none. */
  private int length;

  public Extreme(MemoryBudget budget, int index, Column column, boolean greatest) {
    this.index = index;
    sign = greatest == column.isDescending() ? -1 : 1;
    nullByte = Frame.nullByte(column);
    decoder = new KeyDecoder(KeySchema.of(column));
    best = new Scratch(budget);
  }

  @Override
  public long bytesNeeded() {
    return switch (decoder.schema().column(0).type()) {
      case TEXT, BYTES, DECIMAL -> Demand.VALUE.leastBytes();
      default -> SHORT_VALUE_BYTES;
    };
  }

  @Override
  int width() {
    return 0;
  }

  @Override
  void reset() {
    length = 0;
  }

  @Override
  void add(Vectors rows, int[] slots, int from, int to) {
    MemorySegment in = rows.segment(index);
    int[] starts = rows.starts(index);
    int[] ends = rows.ends(index);
    for (int row = from; row < to; row++) {
      if (Bytes.getByte(in, starts[row]) != nullByte) {
        offer(in, starts[row], ends[row] - starts[row]);
      }
    }
  }

  private void offer(MemorySegment segment, long offset, int bytes) {
    if (length == 0
        || sign * Bytes.compare(segment, offset, bytes, best.segment(), 0, length) > 0) {
      Bytes.copy(segment, offset, best.roomFor(bytes), 0, bytes);
      length = bytes;
    }
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    if (length == 0) {
      result.putNull();
    } else {
      result.putColumn(decoder.wrap(best.segment(), 0, length), 0);
    }
  }

  @Override
  int stateBytes(int slot) {
    return Integer.BYTES + length;
  }

  @Override
  void save(int slot, MemorySegment target, long offset) {
    Bytes.setInt(target, offset, length);
    MemorySegment.copy(best.segment(), 0, target, offset + Integer.BYTES, length);
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    int bytes = Bytes.getInt(state, offset);
    if (bytes > 0) {
      offer(state, offset + Integer.BYTES, bytes);
    }
    return Integer.BYTES + bytes;
  }

  @Override
  public void close() {
    best.close();
  }
}
