package dev.codeword.internal.vector;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.memory.MemoryBudget;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts rows together from pieces, with one loop for each piece. The rows lie some bytes apart, so
 * that a piece can be copied in whole words without harm to the next row.
 */
public final class Assembler implements AutoCloseable {
  /** The caller fills these two for each row that it has pieces for. */
  public final int[] keyLengths;

  public final int[] sharedBytes;

  private final Piece[] pieces;
  private final int[] lengths;
  private final int[] places;
  private final Batch batch;
  private final Block buffer;
  private int written;
  private int end;

  public Assembler(MemoryBudget budget, int lanes, List<Piece> pieces) {
    this.pieces = pieces.toArray(new Piece[0]);
    keyLengths = new int[lanes];
    sharedBytes = new int[lanes];
    lengths = new int[lanes];
    places = new int[lanes];
    batch = new Batch(lanes);
    buffer = new Block(budget);
  }

  /** Gives all rows the lengths and the codes of a key of so many columns. */
  public void keepKeys(Vectors rows, int keyColumns) {
    if (keyColumns > 0) {
      int[] starts = rows.starts(0);
      int[] keyEnds = rows.ends(keyColumns - 1);
      int[] sharedEnds = rows.sharedEnds();
      for (int row = 0, size = rows.size(); row < size; row++) {
        keyLengths[row] = keyEnds[row] - starts[row];
        sharedBytes[row] = sharedEnds[row] - starts[row];
      }
    }
  }

  /** Starts on some rows of the pieces. */
  public void start(int from, int to) {
    written = from;
    end = to;
    Arrays.fill(lengths, from, to, 0);
    for (Piece piece : pieces) {
      piece.addLengths(from, to, lengths);
    }
  }

  /** Returns as many of those rows as fit a batch, or null if none is left. */
  public @Nullable Batch next() {
    int from = written;
    if (from == end) {
      return null;
    }
    int to = place(from, roomFor(from));
    describe(from, to);
    copy(from, to);
    return batch.over(buffer.segment(), to - from);
  }

  /** Writes all of those rows, which start with row 0 and fit a batch. It uses up the arrays. */
  public void writeAll(Extents target) {
    int to = place(0, roomFor(0));
    int[] starts = lengths;
    for (int row = 0; row < to; row++) {
      starts[row] = places[row];
      keyLengths[row] += places[row];
    }
    copy(0, to);
    target.set(buffer.segment(), starts, keyLengths, places);
  }

  private int roomFor(int first) {
    int room = Math.max(BatchBuilder.BYTES, lengths[first]);
    if (buffer.size() < (long) room + Bytes.SLACK) {
      buffer.resize((long) room + Bytes.SLACK, 0);
    }
    return room;
  }

  private void copy(int from, int to) {
    for (Piece piece : pieces) {
      piece.copy(from, to, buffer.segment(), places);
    }
    written = to;
  }

  /** Places rows while they have room, and returns their end. */
  private int place(int from, int room) {
    int place = 0;
    for (int row = from; row < end; row++) {
      places[row] = place;
      if (lengths[row] > room - place) {
        return row;
      }
      place += lengths[row] + Piece.OVERRUN_BYTES;
    }
    return end;
  }

  private void describe(int from, int to) {
    for (int row = from; row < to; row++) {
      batch.set(
          row - from,
          places[row],
          keyLengths[row],
          lengths[row] - keyLengths[row],
          sharedBytes[row]);
    }
  }

  @Override
  public void close() {
    buffer.close();
  }
}
