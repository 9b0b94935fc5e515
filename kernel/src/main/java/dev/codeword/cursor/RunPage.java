package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.PackedRows;
import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.LongFunction;

/** Some rows of a {@link MemoryRun}, side by side, behind the shortest description that fits. */
final class RunPage {

  /** Many rows for each page object keep the heap small. */
  static final int ROWS = 4 * BatchBuilder.ROWS;

  static final int BYTES = PackedRows.MAX_BYTES;

  private enum Form {
    /** All rows have the same lengths, so each needs only a byte for what it shares. */
    ALIKE,
    /** The words of {@link PackedRows}. */
    PACKED,
    /** The ints of a batch. */
    FULL
  }

  final int size;

  private final Form form;
  private final MemorySegment whole;
  private final MemorySegment description;
  private final MemorySegment bytes;
  private final int keyLength;
  private final int payloadLength;

  /** Copies a batch that a {@link BatchBuilder} has filled to memory of the size it asks for. */
  RunPage(Batch batch, LongFunction<MemorySegment> memory) {
    size = batch.to;
    keyLength = batch.keyLength(0);
    payloadLength = batch.payloadLength(0);
    long end = (long) batch.offset(size - 1) + batch.rowLength(size - 1);
    form = formOf(batch, end);
    long head =
        switch (form) {
          case ALIKE -> size;
          case PACKED -> PackedRows.bytesFor(size);
          case FULL -> (long) size * Batch.BYTES_PER_ROW;
        };
    whole = memory.apply(head + end + Bytes.SLACK);
    description = whole.asSlice(0, head);
    bytes = whole.asSlice(head);
    MemorySegment.copy(batch.segment, 0, bytes, 0, bytes.byteSize());
    switch (form) {
      case ALIKE -> {
        for (int row = 0; row < size; row++) {
          Bytes.setByte(description, row, batch.sharedBytes(row));
        }
      }
      case PACKED -> PackedRows.pack(batch, description);
      case FULL -> batch.saveRows(description);
    }
  }

  private static Form formOf(Batch batch, long end) {
    int longestKey = 0;
    int differences = 0;
    for (int row = 0; row < batch.to; row++) {
      longestKey = Math.max(longestKey, batch.keyLength(row));
      differences |= batch.keyLength(row) ^ batch.keyLength(0);
      differences |= batch.payloadLength(row) ^ batch.payloadLength(0);
    }
    if (longestKey > PackedRows.MAX_KEY_BYTES || end > PackedRows.MAX_BYTES) {
      return Form.FULL;
    }
    return differences == 0 ? Form.ALIKE : Form.PACKED;
  }

  /**
   * Makes a batch some of the rows.
   *
   * @param shared has room for a byte for each of the page's rows
   * @param orPacked see {@link dev.codeword.internal.batch.BatchSource#nextOrPacked}
   */
  void load(int first, int rows, Batch batch, byte[] shared, boolean orPacked) {
    batch.ensureCapacity(rows);
    batch.over(bytes, rows);
    batch.packed = orPacked && form == Form.PACKED ? description : null;
    batch.firstPacked = first;
    if (orPacked && first == 0) {
      // Loops over columns would meet the misses a few at a time.
      batch.prefetch(whole, size);
    }
    switch (form) {
      case ALIKE -> {
        // A page's first batch fetches all its counts, so that memory is read in order.
        int counts = first == 0 ? size : rows;
        MemorySegment.copy(description, ValueLayout.JAVA_BYTE, first, shared, 0, counts);
        batch.setAlike(first * (keyLength + payloadLength), keyLength, payloadLength, shared, rows);
      }
      case PACKED -> PackedRows.unpack(description, first, 0, orPacked ? 0 : rows, batch);
      case FULL -> batch.loadRows(description, first, rows);
    }
  }

  /** Returns the most rows for one batch. Packed ones cost nothing until they are read. */
  int batchRows(boolean orPacked) {
    return orPacked && form == Form.PACKED ? ROWS : BatchBuilder.ROWS;
  }

  /** Passes rows that share at least so many bytes, or maybe fewer rows, and returns the next. */
  int skip(int from, int sharedBytes) {
    int row = from;
    if (form == Form.ALIKE) {
      while (row < size && Bytes.getByte(description, row) >= sharedBytes) {
        row++;
      }
    } else if (form == Form.PACKED) {
      while (row < size && PackedRows.sharedBytes(description, row) >= sharedBytes) {
        row++;
      }
    }
    return row;
  }
}
