package dev.codeword.internal.join;

import dev.codeword.internal.column.Frames;
import dev.codeword.internal.vector.Frame;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;

/** Rows of a left frame, in order, each with a row of one right frame. */
final class Pairs {
  final int[] left;

  final int[] right;

  /** Good until more pairs are asked for. */
  final Frame partners;

  /** Shows the partners' frame to a caller's condition. */
  final Row partner;

  int size;

  /** Whether the left rows are known to be neighbours, each once. */
  boolean consecutive;

  Pairs(Schema schema, int lanes) {
    partners = Frames.of(schema, lanes);
    partner = Frames.row(schema, partners);
    // A full list may get a frame of rows without any partner.
    left = new int[2 * lanes];
    right = new int[2 * lanes];
  }

  boolean isFull() {
    return size >= partners.lanes();
  }

  /** Pairs a left row with each of some right rows. */
  void add(int leftRow, int from, int to) {
    // Most rows have one partner or none, and then skip the loop.
    left[size] = leftRow;
    right[size] = from;
    int count = size + Math.min(1, to - from);
    for (int row = from + 1; row < to; row++) {
      left[count] = leftRow;
      right[count++] = row;
    }
    size = count;
  }

  /** Puts in, with the partner -1, those of some left rows that have no match. */
  void addUnmatched(boolean[] matched, int from, int to) {
    int source = size;
    for (int row = from; row < to; row++) {
      size += matched[row] ? 0 : 1;
    }
    for (int row = to - 1, target = size; target > source; row--) {
      if (!matched[row]) {
        for (; source > 0 && left[source - 1] > row; source--) {
          left[--target] = left[source - 1];
          right[target] = right[source - 1];
        }
        left[--target] = row;
        right[target] = -1;
      }
    }
  }
}
