package dev.codeword.cursor;

import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.load.KeyWords;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Takes the rows of a source's reads: copies, which it checks and codes, and then at most one loan.
 * Row 0 of the copies is the key before them, for its successor to compare with.
 */
final class SourceSink implements SortedSink, AutoCloseable {
  /** Fewer rows are copied faster than they are handed on as a batch of their own. */
  private static final int MIN_LENT_ROWS = 16;

  final BatchBuilder copies;

  /** Lent rows, which follow the copies. */
  @Nullable Loan loan;

  /** The rows before the copies, since the start or the last seek. */
  long rowsBefore;

  /** Whether keys must fall. */
  boolean reverse;

  private boolean open;
  private int lastOffset;
  private int lastKeyLength;

  /** The last key's first two words. Read back, they would wait for the next row's stores. */
  private long lastHigh;

  private long lastLow;

  /** Whether one word has failed to tell two of these copies apart. */
  private boolean deep;

  /** Thrown again after the read, lest a source that swallows it lose the row in silence. */
  private @Nullable RuntimeException failure;

  SourceSink(MemoryBudget budget) {
    copies = new BatchBuilder(budget);
  }

  /** Drops the copies, and starts anew behind a key, which may be one of them. */
  void startAfter(MemorySegment segment, int offset, int keyLength) {
    copies.clear();
    copies.claim(keyLength, 0, 0);
    if (keyLength > 0) {
      MemorySegment.copy(segment, offset, copies.segment(), 0, keyLength);
    }
    lastOffset = 0;
    lastHigh = Neighbours.word(copies.segment(), 0);
    lastLow = Neighbours.word(copies.segment(), Long.BYTES);
    deep = false;
    lastKeyLength = keyLength;
  }

  void setOpen(boolean open) {
    this.open = open;
  }

  void throwIfFailed() {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public void add(
      byte[] key,
      int keyOffset,
      int keyLength,
      byte[] payload,
      int payloadOffset,
      int payloadLength) {
    Rows.checkedLength(
        key.length, keyOffset, keyLength, payload.length, payloadOffset, payloadLength);
    makeReady();
    int at = copies.claim(keyLength, payloadLength, 0);
    Rows.copyIn(key, keyOffset, copies.segment(), at, keyLength);
    Rows.copyIn(payload, payloadOffset, copies.segment(), at + keyLength, payloadLength);
    code(at, keyLength, 0);
  }

  @Override
  public void add(
      MemorySegment key,
      long keyOffset,
      int keyLength,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    addCoded(0, key, keyOffset, keyLength, payload, payloadOffset, payloadLength);
  }

  @Override
  public void addCoded(
      int sharedBytes,
      MemorySegment key,
      long keyOffset,
      int keyLength,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    add(sharedBytes, 0, key, keyOffset, keyLength, payload, payloadOffset, payloadLength);
  }

  @Override
  public void addTruncated(
      int sharedBytes,
      MemorySegment suffix,
      long suffixOffset,
      int suffixLength,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    add(
        sharedBytes,
        sharedBytes,
        suffix,
        suffixOffset,
        suffixLength,
        payload,
        payloadOffset,
        payloadLength);
  }

  /** Adds a row whose key is {@code omitted} bytes of the last one and then the given bytes. */
  private void add(
      int sharedBytes,
      int omitted,
      MemorySegment key,
      long keyOffset,
      int length,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    Rows.checkedLength(
        key.byteSize(), keyOffset, length, payload.byteSize(), payloadOffset, payloadLength);
    makeReady();
    int keyLength = omitted + length;
    if (sharedBytes < 0 || sharedBytes > Math.min(lastKeyLength, keyLength)) {
      throw cannotShare(keyLength, sharedBytes);
    }
    int at = copies.claim(keyLength, payloadLength, sharedBytes);
    MemorySegment buffer = copies.segment();
    try {
      Rows.copyIn(buffer, lastOffset, buffer, at, omitted);
      Rows.copyIn(key, keyOffset, buffer, at + omitted, length);
      Rows.copyIn(payload, payloadOffset, buffer, at + keyLength, payloadLength);
    } catch (RuntimeException e) {
      throw failed(e);
    }
    code(at, keyLength, sharedBytes);
  }

  /**
   * A row out of order fails its own call, where a source can still tell which of its rows it is.
   */
  private void code(int at, int keyLength, int knownShared) {
    MemorySegment buffer = copies.segment();
    long high = Neighbours.word(buffer, at);
    long low = Neighbours.word(buffer, (long) at + Long.BYTES);
    int shared =
        deep
            ? Neighbours.sharedByHeads(high, low, keyLength, lastHigh, lastLow, lastKeyLength)
            : Neighbours.sharedByWords(high, keyLength, lastHigh, lastKeyLength);
    if (shared < knownShared || reverse) {
      deep = true;
      shared = compare(at, keyLength, knownShared);
    }
    copies.setLastSharedBytes(shared);
    lastOffset = at;
    lastKeyLength = keyLength;
    lastHigh = high;
    lastLow = low;
  }

  /** Returns what a key shares with the last, and checks their order. */
  private int compare(int at, int keyLength, int knownShared) {
    MemorySegment buffer = copies.segment();
    int limit = Math.min(lastKeyLength, keyLength);
    int shared = KeyWords.shared(buffer, lastOffset, at, knownShared, limit);
    int order =
        KeyWords.byteOrEnd(buffer, at, keyLength, shared)
            - KeyWords.byteOrEnd(buffer, lastOffset, lastKeyLength, shared);
    if (reverse ? order > 0 : order < 0) {
      long row = rowsBefore + copies.size() - 2;
      if (row > 0) {
        throw failed(new UnsortedInputException(row));
      }
    }
    return shared;
  }

  private IllegalArgumentException cannotShare(int keyLength, int sharedBytes) {
    return new IllegalArgumentException(
        "row %d has a key of %d bytes and follows one of %d, so they cannot share %d"
            .formatted(rowsBefore + copies.size() - 1, keyLength, lastKeyLength, sharedBytes));
  }

  @Override
  public void lend(
      MemorySegment rows,
      int[] offsets,
      int[] keyLengths,
      int @Nullable [] payloadLengths,
      int from,
      int to) {
    Loan lent = new Loan(rows, offsets, keyLengths, payloadLengths, from, to);
    makeReady();
    if (lent.size() < MIN_LENT_ROWS) {
      copy(lent);
    } else {
      loan = lent;
    }
  }

  /** Rows that follow a loan in one read must follow it in the buffer too. */
  private void makeReady() {
    if (!open) {
      throw new IllegalStateException("a sink is valid only during the read that it was given to");
    }
    Loan earlier = loan;
    if (earlier != null) {
      loan = null;
      copy(earlier);
    }
  }

  private void copy(Loan lent) {
    try {
      lent.copyRest(this);
    } catch (RuntimeException e) {
      throw failed(e);
    }
  }

  private RuntimeException failed(RuntimeException e) {
    if (failure == null) {
      failure = e;
    }
    return e;
  }

  @Override
  public void close() {
    copies.close();
  }
}
