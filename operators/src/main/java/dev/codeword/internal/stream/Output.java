package dev.codeword.internal.stream;

import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.key.KeyEncoder;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A batch of rows that are put together from pieces. It is full while there is still ample room for
 * rows like those so far, so that a row is never refused, and its buffer seldom has to grow.
 */
public final class Output implements AutoCloseable {
  private static final int MARGIN_BYTES = 512;

  private final BatchBuilder builder;
  private int widest;
  private int at;

  public Output(MemoryBudget budget) {
    builder = new BatchBuilder(budget);
  }

  public void clear() {
    builder.clear();
  }

  public boolean isFull() {
    return !builder.hasRoomFor(widest + MARGIN_BYTES);
  }

  /** Begins a row, whose bytes are then appended in order. */
  public Output begin(int keyLength, int payloadLength, int sharedBytes) {
    widest = Math.max(widest, keyLength + payloadLength);
    at = builder.claim(keyLength, payloadLength, sharedBytes);
    return this;
  }

  /** Adds a whole row: a key, and one of some rows as its payload. */
  public void add(
      MemorySegment key, int offset, int keyLength, int sharedBytes, ArrayRows payloads, int row) {
    int length = payloads.rowLength(row);
    begin(keyLength, length, sharedBytes);
    MemorySegment out = builder.segment();
    if (keyLength <= Long.BYTES && offset <= key.byteSize() - Long.BYTES) {
      Bytes.setLong(out, at, Bytes.getLong(key, offset));
    } else {
      Bytes.copy(key, offset, out, at, keyLength);
    }
    int done = 0;
    do {
      Bytes.setLong(
          out,
          (long) at + keyLength + done,
          Bytes.wordAt(payloads.bytes(), payloads.starts()[row] + done));
    } while ((done += Long.BYTES) < length);
  }

  /** Gives a row that was begun without a payload, and has its key, these columns as one. */
  public void setPayload(int keyLength, KeyEncoder columns) {
    widest = Math.max(widest, keyLength + columns.length());
    builder.resizeLastPayload(columns.length());
    append(columns);
  }

  public Output append(MemorySegment source, long offset, int length) {
    Bytes.copy(source, offset, builder.segment(), skip(length), length);
    return this;
  }

  public Output append(byte[] source, int length) {
    Rows.copyIn(source, 0, builder.segment(), skip(length), length);
    return this;
  }

  public Output append(KeyEncoder columns) {
    return append(columns.array(), columns.length());
  }

  /** Returns the offset in {@link #segment} of the row's next bytes, which the caller writes. */
  public int skip(int length) {
    int start = at;
    at += length;
    return start;
  }

  public MemorySegment segment() {
    return builder.segment();
  }

  public @Nullable Batch batchOrNull() {
    return builder.batchOrNull();
  }

  @Override
  public void close() {
    builder.close();
  }
}
