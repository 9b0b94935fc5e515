package dev.codeword.internal.vector;

import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeyDecoder;
import dev.codeword.key.KeySchema;
import org.jspecify.annotations.Nullable;

/** The values of one column of a frame, which are decoded once for each of its turns. */
final class Numbers {
  /** No long has more decimal places and a digit before them. */
  private static final int MOST_SCALE = 18;

  private final int column;
  private @Nullable ColumnVector vector;
  private int scale;

  /** The last turn that was decoded, and the last whose decimals were no longs at any scale. */
  private long decoded;

  private long refused;

  Numbers(int column) {
    this.column = column;
  }

  ColumnVector of(Frame frame, long turn) {
    if (vector == null) {
      vector = Frame.vectorOf(frame.column(column), scale);
    }
    if (decoded != turn) {
      frame.decode(column, vector);
      decoded = turn;
    }
    return vector;
  }

  /** A schema has no scales, so each turn tries the one that last worked. */
  @Nullable ColumnVector decimalsOf(Frame frame, long turn) {
    while (refused != turn) {
      try {
        return of(frame, turn);
      } catch (IllegalArgumentException noLongs) {
        int greatest = greatestScale(frame);
        if (greatest == scale || greatest > MOST_SCALE) {
          refused = turn;
        } else {
          scale = greatest;
          vector = null;
        }
      }
    }
    return null;
  }

  int scale() {
    return scale;
  }

  private int greatestScale(Frame frame) {
    KeyDecoder value = new KeyDecoder(KeySchema.of(frame.column(column)));
    int[] starts = frame.starts(column);
    int greatest = 0;
    for (int row = 0; row < frame.size(); row++) {
      value.wrap(frame.segment(), starts[row], frame.ends()[row] - starts[row]);
      greatest = value.isNull(0) ? greatest : Math.max(greatest, value.getScale(0));
    }
    return greatest;
  }
}
