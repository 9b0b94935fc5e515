package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.codec.ColumnCodec;
import dev.codeword.key.ColumnBatch;
import dev.codeword.tree.Codeword;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of a {@link Cursor} with their codes, all in one segment. The rows count from 0.
 *
 * <p>A batch is borrowed: once its cursor has moved or closed, it has other rows or none.
 */
public final class RowBatch {
  /** The most rows in a batch. */
  public static final int MAX_ROWS = 1024;

  private final OwnedSource source;
  private final Batch rows = new Batch(0);
  private MemorySegment readOnly = MemorySegment.NULL;
  private @Nullable Descent descent;

  /** The first row's place in the cursor's own batch. */
  private int position;

  RowBatch(OwnedSource source) {
    this.source = source;
  }

  /** Shows some rows of a batch, which lie in a segment of which this is the read-only view. */
  RowBatch show(
      Batch batch, int from, int to, int position, MemorySegment view, @Nullable Descent descent) {
    rows.view(batch, from, to);
    this.position = position;
    this.descent = descent;
    readOnly = view;
    return this;
  }

  void clear() {
    rows.to = rows.from;
    readOnly = MemorySegment.NULL;
  }

  /** Returns the number of rows. */
  public int size() {
    return rows.size();
  }

  /** Returns the read-only segment that holds the rows. */
  public MemorySegment segment() {
    return readOnly;
  }

  /** Returns where a row's key starts in {@link #segment}. */
  public long keyOffset(int row) {
    return rows.offset(place(row));
  }

  /** Returns the length in bytes of a row's key. */
  public int keyLength(int row) {
    return rows.keyLength(place(row));
  }

  /** Returns where a row's payload starts in {@link #segment}, which is where its key ends. */
  public long payloadOffset(int row) {
    return keyOffset(row) + keyLength(row);
  }

  /** Returns the length in bytes of a row's payload. */
  public int payloadLength(int row) {
    return rows.payloadLength(place(row));
  }

  /** Returns a row's {@link Cursor#sharedBytes}; the row before may be of the batch before. */
  public int sharedBytes(int row) {
    return rows.sharedBytes(place(row));
  }

  /** Returns a row's {@link Cursor#codeword}. */
  public long codeword(int row) {
    return descent == null
        ? Codeword.of(readOnly, keyOffset(row), keyLength(row), sharedBytes(row))
        : descent.codeword(readOnly, rows, place(row));
  }

  /** Returns a row's {@link Cursor#input}. */
  public int input(int row) {
    return source.inputOf(position + Objects.checkIndex(row, rows.size()));
  }

  /**
   * Fills a batch of columns with copies of these rows' values, and returns it.
   *
   * @throws IllegalArgumentException naming the column, if the rows do not have the batch's columns
   */
  public ColumnBatch decode(ColumnBatch columns) {
    ColumnCodec.decode(rows, columns);
    return columns;
  }

  private int place(int row) {
    return rows.from + Objects.checkIndex(row, rows.size());
  }
}
