package dev.codeword.internal.column;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Piece;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.Column;
import dev.codeword.key.KeyDecoder;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picked columns of some rows, as pieces for new rows. Neighbours make one piece, and only a column
 * whose length changes is decoded.
 */
public final class Cut {
  /** Only values of fixed size change their length, and a nullable UUID is the longest. */
  private static final int CONVERTED_BYTES = 3 * Long.BYTES;

  /** The columns {@code from} to {@code to}, or one that is converted. */
  private record Part(int from, int to, Piece piece, @Nullable Converter converter) {}

  private final Vectors rows;
  private final Part[] parts;
  private final int[] places;

  public Cut(Vectors rows, List<Pick> picks) {
    this.rows = rows;
    places = new int[rows.lanes()];
    List<Part> list = new ArrayList<>();
    boolean extensible = false;
    for (Pick pick : picks) {
      int column = pick.source();
      Column source = rows.column(column);
      Column target = pick.target();
      boolean copies = source.encodesLike(target);
      if (copies) {
        boolean extend = extensible && list.getLast().to == column && rows.adjoins(column);
        int from = extend ? list.removeLast().from : column;
        list.add(new Part(from, column + 1, new Piece(), null));
      } else if (source.ascending().nullsLast().encodesLike(target.ascending().nullsLast())) {
        list.add(new Part(column, column + 1, new Piece(source, target), null));
      } else {
        list.add(new Part(column, column + 1, new Piece(), new Converter(source, target)));
      }
      extensible = copies;
    }
    parts = list.toArray(new Part[0]);
  }

  public List<Piece> pieces() {
    return Stream.of(parts).map(Part::piece).toList();
  }

  /** Points the pieces at the present rows. */
  public void locate() {
    for (Part part : parts) {
      int[] starts = rows.starts(part.from);
      int[] ends = rows.ends(part.to - 1);
      if (part.converter == null) {
        part.piece.set(rows.segment(part.from), starts, ends);
      } else {
        part.converter.convert(rows.segment(part.from), starts, ends, part.piece);
      }
    }
  }

  public void addLengths(int[] lengths) {
    for (Part part : parts) {
      part.piece.addLengths(0, rows.size(), lengths);
    }
  }

  /**
   * Adds the lengths of these columns to those of new keys, and translates the old codes. A key
   * shares each column that lies before its old code, up to the first that does not. Of that one it
   * shares as much as before, and any null marker that the column has gained.
   */
  public void addCodes(int[] keyLengths, int[] sharedBytes) {
    int[] sharedEnds = rows.sharedEnds();
    for (Part part : parts) {
      int[] oldStarts = rows.starts(part.from);
      int[] oldEnds = rows.ends(part.to - 1);
      int[] starts = part.piece.starts();
      int[] ends = part.piece.ends();
      for (int row = 0, size = rows.size(); row < size; row++) {
        int length = ends[row] - starts[row];
        int shared = length - Math.max(0, oldEnds[row] - sharedEnds[row]);
        int closed = (sharedBytes[row] - keyLengths[row]) | (sharedEnds[row] - oldStarts[row]);
        sharedBytes[row] += shared & ~(closed >> 31);
        keyLengths[row] += length;
      }
    }
  }

  /** Returns the length of one row's columns. */
  public int length(int row) {
    int length = 0;
    for (Part part : parts) {
      length += part.piece.ends()[row] - part.piece.starts()[row];
    }
    return length;
  }

  /** Writes one row's columns, and may overwrite {@link Bytes#SLACK} bytes behind them. */
  public void write(int row, MemorySegment target, int offset) {
    places[row] = offset;
    for (Part part : parts) {
      part.piece.copy(row, row + 1, target, places);
    }
  }

  private final class Converter {
    private final KeyDecoder source;
    private final KeyEncoder target;
    private final byte[] bytes = new byte[rows.lanes() * CONVERTED_BYTES + Bytes.SLACK];
    private final int[] starts = new int[rows.lanes()];
    private final int[] ends = new int[rows.lanes()];

    Converter(Column source, Column target) {
      this.source = new KeyDecoder(KeySchema.of(source));
      this.target = new KeyEncoder(KeySchema.of(target));
      Arrays.setAll(starts, row -> row * CONVERTED_BYTES);
    }

    /** A row without bytes, as a missing partner is, stays so. */
    void convert(MemorySegment in, int[] oldStarts, int[] oldEnds, Piece piece) {
      for (int row = 0; row < rows.size(); row++) {
        ends[row] = starts[row];
        if (oldEnds[row] > oldStarts[row]) {
          source.wrap(in, oldStarts[row], oldEnds[row] - oldStarts[row]);
          int length = target.reset().putColumn(source, 0).length();
          Bytes.copy(target.array(), 0, bytes, starts[row], length);
          ends[row] += length;
        }
      }
      piece.set(bytes, starts, ends);
    }
  }
}
