package dev.codeword.internal.adaptive;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.MemorySegment;

/**
 * Walks the rows of a stretch while they are in one order, with a loop for each layout. Short rows
 * get their shared counts on the way, so that reading them compares nothing again.
 */
final class OrderWalk {
  private final Stretch stretch;
  private final MemorySegment page;
  private final RowLayout layout;

  /**
   * All ones if keys are to fall, and else 0. Read backwards, equal keys would change places, so
   * they count as falling only if they have no payloads to show it.
   */
  private final int falling;

  /** The next row to look at, the rows before it, and where the one starts that it must follow. */
  int at;

  int rows;
  int last;

  OrderWalk(Stretch stretch, boolean falls) {
    this.stretch = stretch;
    page = stretch.page();
    layout = stretch.layout();
    falling = falls ? -1 : 0;
    at = stretch.start();
  }

  /** Passes the next row, whatever its key. */
  void step() {
    last = at;
    at = stretch.skip(at, 1);
    rows++;
  }

  /** Moves on up to the first row that is out of order, or the end. */
  void pass() {
    switch (layout) {
      case WORD, FULL_WORD -> moveTo(passWords());
      case PAIR -> moveTo(passPairs());
      case SHORT -> passShort();
      case LONG -> passLong();
    }
  }

  private void moveTo(int next) {
    last = next > at ? next - layout.width() : last;
    rows += (next - at) / layout.width();
    at = next;
  }

  private int passWords() {
    long before = numberAt(last);
    int row = 0;
    for (int count = (stretch.end() - at) / Long.BYTES; row < count; row++) {
      long word = numberAt(at + (long) row * Long.BYTES);
      if (Long.compareUnsigned(word, before) < 0) {
        break;
      }
      before = word;
    }
    return at + row * Long.BYTES;
  }

  private int passPairs() {
    long highBefore = numberAt(last);
    long lowBefore = numberAt((long) last + Long.BYTES);
    int row = 0;
    for (int count = (stretch.end() - at) / RowLayout.PAIR_BYTES; row < count; row++) {
      long offset = at + (long) row * RowLayout.PAIR_BYTES;
      long high = numberAt(offset);
      long low = numberAt(offset + Long.BYTES);
      if (KeyWords.compare(high, low, highBefore, lowBefore) < 0) {
        break;
      }
      highBefore = high;
      lowBefore = low;
    }
    return at + row * RowLayout.PAIR_BYTES;
  }

  private long numberAt(long offset) {
    return Long.reverseBytes(Bytes.getLong(page, offset)) ^ falling;
  }

  /** Each key's first two words are read once, and most often tell all. */
  private void passShort() {
    MemorySegment page = this.page;
    RowLayout layout = RowLayout.SHORT;
    long before = (long) last + RowLayout.SHORT_HEADER_BYTES;
    int lengthBefore = layout.keyLength(Bytes.getLong(page, last));
    long firstBefore = Bytes.getLong(page, before);
    long secondBefore = Bytes.getLong(page, before + Long.BYTES);
    int next = at;
    int count = rows;
    for (int end = stretch.end(); next < end; count++) {
      long key = (long) next + RowLayout.SHORT_HEADER_BYTES;
      long second = Bytes.getLong(page, key + Long.BYTES);
      long first = Bytes.getLong(page, key);
      long head = Bytes.getLong(page, next);
      int length = layout.keyLength(head);
      int limit = Math.min(length, lengthBefore);
      int shared = Math.min(KeyWords.shared(first ^ firstBefore, second ^ secondBefore), limit);
      if (shared == 2 * Long.BYTES) {
        shared = KeyWords.shared(page, before, key, shared, limit);
      }
      if (isOutOfOrder(before, lengthBefore, key, length, shared)) {
        break;
      }
      RowLayout.setShared(page, next, shared);
      before = key;
      lengthBefore = length;
      firstBefore = first;
      secondBefore = second;
      next += layout.storedLength(head);
    }
    last = (int) before - RowLayout.SHORT_HEADER_BYTES;
    at = next;
    rows = count;
  }

  private void passLong() {
    RowLayout layout = RowLayout.LONG;
    for (int end = stretch.end(); at < end; step()) {
      long before = (long) last + layout.keyOffset;
      long key = (long) at + layout.keyOffset;
      int lengthBefore = layout.keyLength(Bytes.getLong(page, last));
      int length = layout.keyLength(Bytes.getLong(page, at));
      int shared = KeyWords.shared(page, before, key, 0, Math.min(lengthBefore, length));
      if (isOutOfOrder(before, lengthBefore, key, length, shared)) {
        return;
      }
    }
  }

  private boolean isOutOfOrder(long before, int lengthBefore, long key, int length, int shared) {
    int order =
        KeyWords.byteOrEnd(page, key, length, shared)
            - KeyWords.byteOrEnd(page, before, lengthBefore, shared);
    if (falling == 0) {
      return order < 0;
    }
    return order > 0
        || (order == 0
            && (stretch.hasPayload(before - layout.keyOffset)
                || stretch.hasPayload(key - layout.keyOffset)));
  }
}
