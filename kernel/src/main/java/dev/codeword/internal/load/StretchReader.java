package dev.codeword.internal.load;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands out rows that are in order already from where they lie, and only adds their codes. Unless
 * all keys are equal, {@link RowLayout#SHORT} rows must have their shared counts noted.
 */
public final class StretchReader implements BatchSource {
  /** How the rows lie. */
  public enum Order {
    RISING,
    /** From the last stretch's last row backwards. */
    FALLING,
    /** All keys are the same. */
    EQUAL
  }

  /** So many rows are described faster one by one than by copying. */
  private static final int FEW_ROWS = 16;

  private final List<Stretch> stretches;
  private final Order order;
  private final Batch batch;
  private int begun;
  private @Nullable Stretch stretch;
  private int at;

  /** For falling rows, where the stretch's batches start that have not been read. */
  private int[] starts = {};

  private int startsLeft;

  /** Where the key of the last row lies. */
  private MemorySegment lastPage = MemorySegment.NULL;

  private int lastOffset;
  private int lastLength;

  /** Reads stretches that have rows, up to {@code batchRows} at a time. */
  public StretchReader(List<Stretch> stretches, Order order, int batchRows) {
    this.stretches = order == Order.FALLING ? stretches.reversed() : stretches;
    this.order = order;
    batch = new Batch(batchRows);
  }

  /** Returns the key of the last row that was handed out. */
  public MemorySegment lastKey() {
    return lastPage.asSlice(lastOffset, lastLength);
  }

  @Override
  public @Nullable Batch next() {
    if (stretch == null || (order == Order.FALLING ? startsLeft == 0 : at == stretch.end())) {
      if (begun == stretches.size()) {
        return null;
      }
      stretch = begin(stretches.get(begun++));
    }
    if (order == Order.FALLING) {
      at = starts[--startsLeft];
    }
    switch (stretch.layout()) {
      case WORD, FULL_WORD, PAIR -> listBare(stretch);
      case SHORT -> listShort(stretch);
      case LONG -> listLong(stretch);
    }
    if (order == Order.FALLING) {
      var _ = batch.flip(0);
    }
    int limit = Math.min(lastLength, batch.keyLength(0));
    batch.setSharedBytes(
        0,
        (order == Order.EQUAL || limit == 0)
            ? limit
            : Bytes.mismatch(lastPage, lastOffset, batch.segment, batch.offset(0), 0, limit));
    lastPage = batch.segment;
    lastOffset = batch.offset(batch.to - 1);
    lastLength = batch.keyLength(batch.to - 1);
    return batch;
  }

  private Stretch begin(Stretch next) {
    at = next.start();
    if (order == Order.FALLING) {
      starts = new int[Math.ceilDiv(next.rows(), batch.capacity())];
      starts[0] = at;
      for (startsLeft = 1; startsLeft < starts.length; startsLeft++) {
        starts[startsLeft] = next.skip(starts[startsLeft - 1], batch.capacity());
      }
    }
    return next;
  }

  private void listLong(Stretch from) {
    MemorySegment page = from.page();
    RowLayout layout = RowLayout.LONG;
    int offset = at;
    int before = offset + layout.keyOffset;
    int lengthBefore = 0;
    int row = 0;
    for (int end = from.end(), most = batch.capacity(); row < most && offset < end; row++) {
      long head = Bytes.getLong(page, offset);
      int key = offset + layout.keyOffset;
      int length = layout.keyLength(head);
      int shared =
          order == Order.EQUAL
              ? length
              : KeyWords.shared(page, before, key, 0, Math.min(lengthBefore, length));
      batch.set(row, key, length, layout.payloadLength(head), shared);
      before = key;
      lengthBefore = length;
      offset += layout.storedLength(head);
    }
    at = offset;
    batch.over(page, row);
  }

  private void listShort(Stretch from) {
    MemorySegment page = from.page();
    RowLayout layout = RowLayout.SHORT;
    boolean equal = order == Order.EQUAL;
    int offset = at;
    int row = 0;
    for (int end = from.end(), most = batch.capacity(); row < most && offset < end; row++) {
      int header = Bytes.getInt(page, offset);
      int length = layout.keyLength(header);
      batch.set(
          row,
          offset + RowLayout.SHORT_HEADER_BYTES,
          length,
          layout.payloadLength(header),
          equal ? length : RowLayout.shared(header));
      offset += layout.storedLength(header);
    }
    at = offset;
    batch.over(page, row);
  }

  private void listBare(Stretch from) {
    MemorySegment page = from.page();
    RowLayout layout = from.layout();
    int rows = Math.min(batch.capacity(), (from.end() - at) / layout.width());
    if (order == Order.EQUAL) {
      repeat(batch, 0, rows, at, layout.keyLength(layout.head(page, at)));
    } else if (layout.isWord()) {
      listWords(page, layout, at, rows);
    } else {
      listPairs(page, at, rows);
    }
    at += rows * layout.width();
    batch.over(page, rows);
  }

  private void listWords(MemorySegment page, RowLayout layout, int start, int rows) {
    long before = 0;
    for (int row = 0; row < rows; row++) {
      long head = Bytes.getLong(page, start + (long) row * Long.BYTES);
      batch.set(
          row,
          start + row * Long.BYTES,
          layout.keyLength(head),
          0,
          layout.sharedBytes(before, head));
      before = head;
    }
  }

  /** Makes some rows of a batch duplicates of one key without a payload. */
  public static void repeat(Batch batch, int from, int to, int offset, int keyLength) {
    int set = Math.min(to - from, FEW_ROWS);
    for (int row = from; row < from + set; row++) {
      batch.set(row, offset, keyLength, 0, keyLength);
    }
    for (; set < to - from; set *= 2) {
      batch.copyRows(from, Math.min(set, to - from - set), batch, from + set);
    }
  }

  private void listPairs(MemorySegment page, int start, int rows) {
    long firstBefore = 0;
    long before = 0;
    for (int row = 0; row < rows; row++) {
      long offset = start + (long) row * RowLayout.PAIR_BYTES;
      long first = Bytes.getLong(page, offset);
      long head = Bytes.getLong(page, offset + Long.BYTES);
      batch.set(
          row,
          (int) offset,
          RowLayout.PAIR.keyLength(head),
          0,
          RowLayout.sharedByPairs(firstBefore ^ first, before, head));
      firstBefore = first;
      before = head;
    }
  }

  @Override
  public void close() {}
}
