package dev.codeword.internal.vector;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.PackedRows;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a {@link Frame}, as arrays of offsets in one {@link #segment()}. Those keep the rows'
 * first codes, whatever is done to the batch meanwhile.
 */
public abstract sealed class FrameRows permits Frame {

  final int lanes;
  final int[] starts;
  final int[] keyEnds;
  final int[] ends;
  final int[] sharedEnds;

  /** Counts how often rows have been taken. */
  long turn = 1;

  int size;

  private final Batch rows = new Batch(0);
  private int from;
  private int mostBytes = Integer.MAX_VALUE;
  private @Nullable Batch pending;

  /** Whether the ints of {@link #rows} are written. */
  private boolean described = true;

  FrameRows(int lanes) {
    this.lanes = lanes;
    starts = new int[lanes];
    keyEnds = new int[lanes];
    ends = new int[lanes];
    sharedEnds = new int[lanes];
  }

  /** Takes no more rows at a time than have so many bytes, but always one. */
  public void limitBytes(int bytes) {
    mostBytes = bytes;
  }

  public boolean next(BatchSource input) {
    Batch batch = pending;
    if (batch == null || batch.size() == 0) {
      batch = mostBytes == Integer.MAX_VALUE ? input.nextOrPacked() : input.next();
    }
    pending = batch;
    if (batch == null) {
      size = 0;
      rows.segment = MemorySegment.NULL;
      return false;
    }
    take(batch);
    return true;
  }

  /** Takes rows off the front of a batch. */
  public void take(Batch batch) {
    int first = batch.from;
    int count = Math.min(lanes, batch.size());
    count = mostBytes == Integer.MAX_VALUE ? count : rowsWithinLimit(batch, count);
    MemorySegment packed = batch.packed;
    if (packed == null) {
      spread(batch, first, count);
    } else {
      PackedRows.spread(
          packed, batch.firstPacked + first, count, starts, keyEnds, ends, sharedEnds);
    }
    described = packed == null;
    rows.view(batch, first, first + count);
    batch.from += count;
    from = first;
    size = count;
    turn++;
  }

  /** Keeps only so many first rows, and gives the others back to the batch that they came from. */
  public void keep(int count, Batch source) {
    source.from -= size - count;
    size = count;
  }

  /** Gives the rows from one on back, and returns true, if more came with them from the input. */
  public boolean tryPostpone(int first) {
    Batch source = pending;
    if (source == null || source.size() == 0) {
      return false;
    }
    keep(first, source);
    return true;
  }

  private void spread(Batch batch, int first, int count) {
    for (int row = 0; row < count; row++) {
      int start = batch.offset(first + row);
      int keyEnd = start + batch.keyLength(first + row);
      starts[row] = start;
      keyEnds[row] = keyEnd;
      ends[row] = keyEnd + batch.payloadLength(first + row);
      sharedEnds[row] = start + batch.sharedBytes(first + row);
    }
  }

  private int rowsWithinLimit(Batch batch, int most) {
    long bytes = batch.rowLength(batch.from);
    int count = 1;
    while (count < most && (bytes += batch.rowLength(batch.from + count)) <= mostBytes) {
      count++;
    }
    return count;
  }

  public int size() {
    return size;
  }

  public int lanes() {
    return lanes;
  }

  /** Returns the rows as a batch, whose ints an operator may change in order to hand it on. */
  public Batch batch() {
    for (int row = 0; !described && row < size; row++) {
      describe(row, from + row, sharedEnds[row] - starts[row]);
    }
    return blank();
  }

  /** Writes a row's ints to a place in the batch. */
  public void describe(int row, int place, int sharedBytes) {
    rows.set(place, starts[row], keyEnds[row] - starts[row], ends[row] - keyEnds[row], sharedBytes);
  }

  /**
   * Returns the {@link #batch} for an operator that writes the ints of all rows that it hands on.
   */
  public Batch blank() {
    described = true;
    rows.from = from;
    rows.to = from + size;
    return rows;
  }

  public MemorySegment segment() {
    return rows.segment;
  }

  public int[] starts() {
    return starts;
  }

  public int[] keyEnds() {
    return keyEnds;
  }

  public int[] ends() {
    return ends;
  }

  public int[] sharedEnds() {
    return sharedEnds;
  }
}
