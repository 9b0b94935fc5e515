package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Picks;
import dev.codeword.internal.batch.Span;
import dev.codeword.key.KeyDecoder;
import dev.codeword.key.KeyEncoder;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.tree.Codeword;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Rows in key order, each with its offset-value code.
 *
 * <p>A cursor starts before its first row. A row's bytes are borrowed: they are valid until the
 * next call of {@link #next}, {@link #nextBatch}, a seek or {@link #close}. Stepping allocates
 * nothing per row.
 *
 * <p>Errors are thrown, I/O errors as {@link java.io.UncheckedIOException}, and never look like the
 * end of the rows: a cursor that has failed is closed, and throws at each later step. Reading a row
 * where there is none throws {@link IllegalStateException}.
 *
 * <p>Close a cursor to free its memory and files, unless you passed it to something that takes it
 * over, such as a merge. One thread may use a cursor at a time.
 */
public final class Cursor implements AutoCloseable {
  private static final int NO_ROW = -1;

  private final OwnedSource source;
  private @Nullable RowBatch lent;

  /** Null unless the rows come in reverse. */
  private @Nullable Descent descent;

  private final GroupScan groups = new GroupScan();
  private Batch batch = new Batch(0);
  private MemorySegment readOnly = MemorySegment.NULL;
  private @Nullable Picks picks;

  /** The place in the batch; of picks, the row is at another place in their table. */
  private int position;

  private int row = NO_ROW;
  private int end;
  private int firstPosition = NO_ROW;
  private boolean started;
  private boolean ended;

  Cursor(BatchSource source) {
    this.source = new OwnedSource(source);
  }

  /**
   * Returns a cursor over a caller's sorted rows, which takes over {@code source}. A step throws
   * {@link UnsortedInputException} when it finds rows out of order.
   *
   * @param budget pays for a buffer of about 20 KiB, more if a row or one read needs it
   */
  public static Cursor of(MemoryBudget budget, RowSource source) {
    return new Cursor(
        new SourceReader(Objects.requireNonNull(budget), Objects.requireNonNull(source)));
  }

  /** Steps to the next row, and returns whether there is one. */
  public boolean next() {
    if (++position >= end && !fetch(true)) {
      return false;
    }
    row = picks == null ? position : picks.slots[position];
    return true;
  }

  /**
   * Steps over the next rows, and returns them, or null at the end. Each call gives at least one
   * row, and leaves the cursor on none. Calls of this and of {@link #next} may be mixed.
   */
  public @Nullable RowBatch nextBatch() {
    if (++position >= end && !fetch(false)) {
      return null;
    }
    row = NO_ROW;
    if (lent == null) {
      lent = new RowBatch(source);
    }
    if (picks != null) {
      // What next() has left of a merge's picks lies in several segments.
      int slot = picks.slots[position];
      Batch one = new Batch(1).over(picks.segment(slot), 1);
      one.set(
          0,
          batch.offset(slot),
          batch.keyLength(slot),
          batch.payloadLength(slot),
          picks.sharedBytes(position));
      return lent.show(one, 0, 1, position, one.segment, null);
    }
    int from = position;
    position = Math.min(end, from + RowBatch.MAX_ROWS) - 1;
    return lent.show(batch, from, position + 1, from, readOnly, descent);
  }

  /**
   * Steps over the rows that follow this one and agree with it in the key's first {@code
   * prefixBytes}, by their codes alone, and returns how many there were. The cursor is then on no
   * row, and the next step gives the first of the next group.
   */
  public long skipGroup(int prefixBytes) {
    var _ = row();
    row = NO_ROW;
    int skipped = skipInBatch(position + 1, prefixBytes);
    return position + 1 < end ? skipped : skipped + skipInLaterBatches(prefixBytes);
  }

  private long skipInLaterBatches(int prefixBytes) {
    long skipped = 0;
    while (position + 1 == end) {
      skipped += source.skip(prefixBytes);
      if (!fetch(false)) {
        break;
      }
      skipped += skipInBatch(position, prefixBytes);
    }
    return skipped;
  }

  private int skipInBatch(int from, int prefixBytes) {
    int start = groups.find(batch, from, end, prefixBytes);
    position = start - 1;
    return start - from;
  }

  private boolean fetch(boolean orPicks) {
    leaveRow();
    if (ended) {
      source.open();
      return false;
    }
    Batch next = source.next(orPicks);
    if (next == null) {
      ended = true;
      return false;
    }
    readOnly = next.readOnly();
    if (descent != null) {
      descent.follow(next);
    }
    batch = next;
    picks = next.picks;
    position = next.from;
    end = next.to;
    firstPosition = started ? NO_ROW : position;
    started = true;
    return true;
  }

  /** Returns the read-only segment that holds this row. Another row may be in another segment. */
  public MemorySegment segment() {
    int current = row();
    return picks == null ? readOnly : picks.segment(current);
  }

  /** Returns where the key starts in {@link #segment}. */
  public long keyOffset() {
    return batch.offset(row());
  }

  /** Returns the key's length in bytes. */
  public int keyLength() {
    return batch.keyLength(row());
  }

  /** Returns where the payload starts in {@link #segment}, which is where the key ends. */
  public long payloadOffset() {
    return keyOffset() + keyLength();
  }

  /** Returns the payload's length in bytes, 0 for a row without one. */
  public int payloadLength() {
    return batch.payloadLength(row());
  }

  /** Returns a copy of the key. */
  public byte[] key() {
    return segment().asSlice(keyOffset(), keyLength()).toArray(ValueLayout.JAVA_BYTE);
  }

  /**
   * Points a decoder at this row's key, and returns it. It borrows the key, as {@link #segment}
   * does.
   */
  public KeyDecoder decode(KeyDecoder decoder) {
    return decoder.wrap(segment(), keyOffset(), keyLength());
  }

  /** Returns a copy of the payload. */
  public byte[] payload() {
    return segment().asSlice(payloadOffset(), payloadLength()).toArray(ValueLayout.JAVA_BYTE);
  }

  /**
   * Returns the exact number of leading key bytes that this row shares with the row before it. The
   * first row, and the first after a seek, shares 0.
   */
  public int sharedBytes() {
    int current = row();
    return picks == null ? batch.sharedBytes(current) : picks.sharedBytes(position);
  }

  /** Returns whether there is a row before this one and its key is the same. */
  public boolean isDuplicate() {
    if (descent != null) {
      return descent.isDuplicate(batch, row());
    }
    // One comparison, which a caller's loop can use without a branch. An empty first key is no
    // duplicate.
    return sharedBytes() == (position == firstPosition ? -1 : keyLength());
  }

  /**
   * Returns this row's {@link Codeword} relative to the row before it. A first row is coded against
   * the empty key. In reverse the value is not complemented, so the higher codeword still comes
   * first.
   */
  public long codeword() {
    return descent == null
        ? Codeword.of(segment(), keyOffset(), keyLength(), sharedBytes())
        : descent.codeword(segment(), batch, row());
  }

  /**
   * Returns the input that this row came from, by its place in the list given to {@code Merge.of}.
   * It costs nothing unless it is called.
   *
   * @throws UnsupportedOperationException if no merge can tell, as is usual for any other cursor
   */
  public int input() {
    var _ = row();
    return source.inputOf(position);
  }

  /** Returns whether this cursor can {@link #seek}, as those over runs and their merges can. */
  public boolean canSeek() {
    return source.open().canSeek();
  }

  /**
   * Moves, forward or back, to just before the first row whose key is at least {@code key}. The
   * rows ascend from there.
   *
   * @throws UnsupportedOperationException unless {@link #canSeek}
   */
  public void seek(byte[] key) {
    seek(Objects.requireNonNull(key, "key"), 0, key.length);
  }

  /** Seeks to a key in an array. */
  public void seek(byte[] key, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, key.length);
    move(Span.startingAt(Arrays.copyOfRange(key, offset, offset + length)));
  }

  /** Seeks to a key in a segment, which may be this cursor's own. */
  public void seek(MemorySegment key, long offset, int length) {
    move(Span.startingAt(key.asSlice(offset, length).toArray(ValueLayout.JAVA_BYTE)));
  }

  /** Seeks to an encoder's finished key. */
  public void seek(KeyEncoder key) {
    move(Span.startingAt(key.toByteArray()));
  }

  /**
   * Moves to just before the first row from {@code from} up to but excluding {@code to}, and keeps
   * all later steps and seeks within those bounds; null leaves an end open. The rows ascend, and a
   * later call replaces the bounds. Sources stop reading at the bound, however many deleted rows
   * follow it.
   *
   * @throws UnsupportedOperationException unless {@link #canSeek}
   */
  public void limitTo(byte @Nullable [] from, byte @Nullable [] to) {
    source.limitTo(Span.copyOf(from, to));
    move(Span.ALL);
  }

  /** Returns whether {@link #seekFloor} and {@link #seekLast} work, as they do over runs. */
  public boolean canReverse() {
    return source.open().canReverse();
  }

  /**
   * Turns round, so that the next row is the last whose key is at most {@code key}. Until the next
   * {@link #seek}, all rows come in the opposite order, each coded against the one that came
   * before.
   *
   * @throws UnsupportedOperationException unless {@link #canReverse}
   */
  public void seekFloor(byte[] key) {
    move(new Span(Span.ALL.from(), Span.successor(key), true));
  }

  /** Turns round as {@link #seekFloor} does, so that the next row is the last. */
  public void seekLast() {
    move(new Span(Span.ALL.from(), null, true));
  }

  private void move(Span span) {
    source.checkCanSeek(span.reverse());
    leaveRow();
    started = false;
    ended = false;
    descent = span.reverse() ? new Descent() : null;
    source.seek(span);
  }

  /** Frees the cursor's memory and files. Closing again does nothing. */
  @Override
  public void close() {
    leaveRow();
    source.close();
  }

  /** Gives up the rows to a new owner, and so closes this cursor. */
  BatchSource detach() {
    source.open();
    if (started || ended) {
      throw new IllegalStateException(
          "a cursor can be handed over only before its first step, or right after a seek");
    }
    if (descent != null) {
      throw new IllegalStateException(
          "a cursor in reverse cannot be handed over; reverse the merge that takes it instead");
    }
    return source.detach();
  }

  private void leaveRow() {
    row = NO_ROW;
    position = 0;
    end = 0;
    groups.forget();
    if (lent != null) {
      lent.clear();
    }
  }

  private int row() {
    if (row < 0) {
      source.open();
      throw new IllegalStateException(
          ended ? "the cursor is past its last row" : "the cursor is on no row; call next() first");
    }
    return row;
  }
}
