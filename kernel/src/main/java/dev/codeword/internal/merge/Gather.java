package dev.codeword.internal.merge;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.Picks;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.tree.Codes;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;

/** Copies a merge's picks side by side and gives them exact shared counts, as operators need. */
final class Gather implements AutoCloseable {
  static final long BYTES = BatchBuilder.bytesNeeded(BatchBuilder.ROWS, BatchBuilder.BYTES, 0);

  private static final int SHORT_BYTES = 2 * Long.BYTES;

  private final Picks picks;
  private final Batch rows;
  private final BatchBuilder output;
  private final Batch alone = new Batch(1);
  private int first;
  private int next;
  private int end;
  private boolean inStretches;

  Gather(MemoryBudget budget, Picks picks) {
    this.picks = picks;
    rows = picks.rows;
    output = new BatchBuilder(budget);
  }

  /** Takes on so many new picks, and hears whether they mostly follow each other in an input. */
  void start(int count, boolean inStretches) {
    this.inStretches = inStretches;
    next = 0;
    end = count;
  }

  boolean hasPicks() {
    return next < end;
  }

  /** Returns the pick that a row of the last batch was. */
  int pickOf(int row) {
    return first + row;
  }

  /** Returns the next picks. A row too long for the buffer comes alone, from where it lies. */
  Batch next() {
    first = next;
    int slot = picks.slots[first];
    if (rows.rowLength(slot) > BatchBuilder.BYTES) {
      int shared = picks.sharedBytes(next++);
      alone.set(0, rows.offset(slot), rows.keyLength(slot), rows.payloadLength(slot), shared);
      return alone.over(picks.segment(slot), 1);
    }
    Batch batch = output.blank(end - first);
    if (inStretches) {
      batch.to = copyStretches(batch);
    } else {
      int shortRows = copyShort(batch);
      if (shortRows < batch.to) {
        batch.to = copy(batch, shortRows);
        countSharedBytes(batch, Math.max(1, shortRows));
      }
    }
    batch.setSharedBytes(0, picks.sharedBytes(first));
    next += batch.to;
    return batch;
  }

  /**
   * Copies rows while they fit, and returns how many did. Those that follow each other in their
   * input take one copy, and keep their counts.
   */
  private int copyStretches(Batch batch) {
    int[] slots = picks.slots;
    int row = 0;
    for (int at = 0, count = batch.to; row < count; ) {
      int firstRow = row;
      int start = at;
      int slot = slots[first + row];
      MemorySegment source = picks.segment(slot);
      int from = rows.offset(slot);
      do {
        int keyLength = rows.keyLength(slot);
        int payloadLength = rows.payloadLength(slot);
        if (keyLength + payloadLength > BatchBuilder.BYTES - at) {
          count = row;
          break;
        }
        batch.set(row, at, keyLength, payloadLength, rows.sharedBytes(slot));
        at += keyLength + payloadLength;
      } while (++row < count
          && slots[first + row] == ++slot
          && rows.offset(slot) - from == at - start);
      Bytes.copy(source, from, batch.segment, start, at - start);
      if (firstRow > 0 && firstRow < row) {
        batch.setSharedBytes(firstRow, sharedBytes(batch, firstRow));
      }
    }
    return row;
  }

  /** Copies and counts rows in one go while each fits two words, and returns how many did. */
  private int copyShort(Batch batch) {
    MemorySegment buffer = batch.segment;
    long lowBefore = 0;
    long highBefore = 0;
    int lengthBefore = 0;
    int row = 0;
    for (int at = 0, count = batch.to; row < count; row++) {
      int slot = picks.slots[first + row];
      MemorySegment source = picks.segment(slot);
      long from = rows.offset(slot);
      int keyLength = rows.keyLength(slot);
      int payloadLength = rows.payloadLength(slot);
      if (keyLength + payloadLength > SHORT_BYTES || from > source.byteSize() - SHORT_BYTES) {
        break;
      }
      long low = Bytes.getLong(source, from);
      long high = Bytes.getLong(source, from + Long.BYTES);
      Bytes.setLong(buffer, at, low);
      Bytes.setLong(buffer, (long) at + Long.BYTES, high);
      int shared =
          Math.min(
              KeyWords.shared(low ^ lowBefore, high ^ highBefore),
              Math.min(keyLength, lengthBefore));
      batch.set(row, at, keyLength, payloadLength, shared);
      at += keyLength + payloadLength;
      lowBefore = low;
      highBefore = high;
      lengthBefore = keyLength;
    }
    return row;
  }

  /** Copies the rows from one on while they fit, and returns the first that does not. */
  private int copy(Batch batch, int from) {
    MemorySegment buffer = batch.segment;
    int at = from == 0 ? 0 : batch.offset(from - 1) + batch.rowLength(from - 1);
    int row = from;
    for (int count = batch.to; row < count; row++) {
      int slot = picks.slots[first + row];
      int length = rows.rowLength(slot);
      if (length > BatchBuilder.BYTES - at) {
        break;
      }
      batch.set(row, at, rows.keyLength(slot), rows.payloadLength(slot), 0);
      Bytes.copy(picks.segment(slot), rows.offset(slot), buffer, at, length);
      at += length;
    }
    return row;
  }

  private void countSharedBytes(Batch batch, int start) {
    for (int row = start; row < batch.to; row++) {
      batch.setSharedBytes(row, sharedBytes(batch, row));
    }
  }

  /** A winner's code names the block in which it leaves the key before; one load finds the byte. */
  private int sharedBytes(Batch batch, int row) {
    int limit = Math.min(batch.keyLength(row - 1), batch.keyLength(row));
    int from = Codes.blockStart(picks.entries[first + row], limit);
    return KeyWords.sharedInWord(
        batch.segment, batch.offset(row - 1), batch.offset(row), from, limit);
  }

  @Override
  public void close() {
    output.close();
  }
}
