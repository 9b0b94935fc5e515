package dev.codeword.internal.vector;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.key.Column;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Some bytes for each of several rows, which lie in one segment or array until they are copied. */
public final class Piece {
  /** The room behind a row's bytes that a copy may overwrite. */
  static final int OVERRUN_BYTES = 3 * Long.BYTES;

  private static final int SHORT_BYTES = 2 * Long.BYTES;

  private final long flip;
  private final int sourceNull;
  private final byte targetNull;
  private MemorySegment segment = MemorySegment.NULL;
  private byte @Nullable [] array;
  private int[] starts = {};
  private int[] ends = {};

  /**
   * The end of the rows that were last measured, if those have no more than a word each; else 0.
   */
  private int narrowEnd;

  /** Creates a piece that is copied as it is. */
  public Piece() {
    flip = 0;
    sourceNull = -1;
    targetNull = 0;
  }

  /** Creates a piece of one column in a segment, to get another's direction and null placement. */
  public Piece(Column source, Column target) {
    flip = source.isDescending() == target.isDescending() ? 0 : -1;
    targetNull = (byte) Frame.nullByte(target);
    sourceNull = (byte) (Frame.nullByte(source) ^ flip) == targetNull ? -1 : Frame.nullByte(source);
  }

  public void set(MemorySegment bytes, int[] rowStarts, int[] rowEnds) {
    segment = bytes;
    narrowEnd = 0;
    starts = rowStarts;
    ends = rowEnds;
  }

  public void set(byte[] bytes, int[] rowStarts, int[] rowEnds) {
    array = bytes;
    starts = rowStarts;
    ends = rowEnds;
  }

  /** Takes other stretches of the bytes that a piece has. */
  public void set(Piece other, int[] rowStarts, int[] rowEnds) {
    set(other.segment, rowStarts, rowEnds);
    array = other.array;
  }

  public MemorySegment segment() {
    return segment;
  }

  public int[] starts() {
    return starts;
  }

  public int[] ends() {
    return ends;
  }

  public void addLengths(int from, int to, int[] lengths) {
    int[] first = starts;
    int[] last = ends;
    int beyond = 0;
    for (int row = from; row < to; row++) {
      int length = last[row] - first[row];
      lengths[row] += length;
      beyond |= Long.BYTES - length;
    }
    narrowEnd = beyond >= 0 ? to : 0;
  }

  /** Copies each row's bytes to its place in {@code out}, and moves that place behind them. */
  public void copy(int from, int to, MemorySegment out, int[] places) {
    if (array != null) {
      copyFromArray(array, from, to, out, places);
    } else {
      copyFromSegment(to <= narrowEnd ? copyWords(from, to, out, places) : from, to, out, places);
      for (int row = from; sourceNull >= 0 && row < to; row++) {
        if (ends[row] - starts[row] == 1 && Bytes.getByte(segment, starts[row]) == sourceNull) {
          Bytes.setByte(out, places[row] - 1L, targetNull);
        }
      }
    }
  }

  /** Copies a word for each row, up to one that lies too near the segment's end; returns that. */
  private int copyWords(int from, int to, MemorySegment out, int[] places) {
    MemorySegment in = segment;
    int[] first = starts;
    int[] last = ends;
    long turn = flip;
    long lastStart = in.byteSize() - Long.BYTES;
    int row = from;
    for (; row < to && first[row] <= lastStart; row++) {
      int place = places[row];
      places[row] = place + last[row] - first[row];
      Bytes.setLong(out, place, Bytes.getLong(in, first[row]) ^ turn);
    }
    return row;
  }

  private void copyFromSegment(int from, int to, MemorySegment out, int[] places) {
    MemorySegment in = segment;
    long lastStart = in.byteSize() - SHORT_BYTES;
    for (int row = from; row < to; row++) {
      long start = starts[row];
      int length = ends[row] - starts[row];
      long place = places[row];
      if (length <= SHORT_BYTES && start <= lastStart) {
        Bytes.setLong(out, place, Bytes.getLong(in, start) ^ flip);
        Bytes.setLong(out, place + Long.BYTES, Bytes.getLong(in, start + Long.BYTES) ^ flip);
      } else {
        copyLong(start, out, place, length);
      }
      places[row] += length;
    }
  }

  private void copyLong(long start, MemorySegment out, long place, int length) {
    Bytes.copy(segment, start, out, place, length);
    for (long at = place; flip != 0 && at < place + length; at += Long.BYTES) {
      Bytes.setLong(out, at, ~Bytes.getLong(out, at));
    }
  }

  private void copyFromArray(byte[] in, int from, int to, MemorySegment out, int[] places) {
    for (int row = from; row < to; row++) {
      int length = ends[row] - starts[row];
      if (length <= Long.BYTES) {
        Bytes.setLong(out, places[row], Bytes.getLong(in, starts[row]));
      } else {
        Bytes.copy(in, starts[row], out, places[row], length);
      }
      places[row] += length;
    }
  }
}
