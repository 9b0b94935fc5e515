package dev.codeword.internal.vector;

import dev.codeword.internal.bytes.Bytes;
import java.util.Arrays;

/**
 * A piece that has a null for each of some columns in the rows that lack those, and else nothing.
 */
public final class Nulls {
  public final Piece piece = new Piece();

  private final int length;

  public Nulls(byte[] encoded, int lanes) {
    length = encoded.length;
    piece.set(Arrays.copyOf(encoded, length + Bytes.SLACK), new int[lanes], new int[lanes]);
  }

  /** Gives a row the nulls if {@code lacks} is -1, and no bytes if it is 0. */
  public void set(int row, int lacks) {
    piece.ends()[row] = length & lacks;
  }
}
