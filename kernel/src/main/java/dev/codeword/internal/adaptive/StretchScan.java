package dev.codeword.internal.adaptive;

import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Finds the rising pieces of one stretch. Late rows, which sort before the last one that was kept,
 * are moved behind their piece. That keeps equal keys in their order, so it harms no later sort.
 */
final class StretchScan {
  /** So many late rows in a row are the start of another run. */
  static final int MAX_LATE_STREAK = 32;

  /** A piece may have this part of its rows late, beyond a first few. */
  private static final int LATE_SHARE = 6;

  private static final int FREE_LATE_ROWS = 8;

  /** A stretch of more pieces than this is taken as unordered from there on. */
  private static final int MAX_PIECES = 8;

  /**
   * Rising rows and the rows behind them that are in no order. Either may be empty.
   *
   * @param last where the last rising row starts
   * @param endsRun whether some of the others may be more than late
   */
  record Piece(Stretch rising, int last, Stretch others, boolean endsRun) {}

  private final Stretch stretch;
  private final MemorySegment page;
  private final Supplier<MemorySegment> buffer;
  private final OrderWalk walk;

  /** Creates a scan that may ask for a buffer as large as the stretch. */
  StretchScan(Stretch stretch, Supplier<MemorySegment> buffer) {
    this.stretch = stretch;
    this.buffer = buffer;
    page = stretch.page();
    walk = new OrderWalk(stretch, false);
  }

  List<Piece> pieces() {
    List<Piece> pieces = new ArrayList<>();
    while (walk.at < stretch.end()) {
      pieces.add(nextPiece(pieces.size() == MAX_PIECES - 1));
    }
    return pieces;
  }

  private Piece nextPiece(boolean takesRest) {
    int start = walk.at;
    int rowsBefore = walk.rows;
    int lateRows = 0;
    int lateBytes = 0;
    boolean unordered = takesRest;
    walk.step();
    while (true) {
      int from = walk.at;
      walk.pass();
      if (lateBytes > 0) {
        MemorySegment.copy(page, from, page, from - lateBytes, walk.at - from);
        walk.last -= walk.at > from ? lateBytes : 0;
      }
      int streak = walk.at == stretch.end() ? 0 : lateStreak();
      if (streak == 0 || streak == MAX_LATE_STREAK) {
        break;
      }
      if ((lateRows + streak - FREE_LATE_ROWS) * LATE_SHARE > walk.rows - rowsBefore) {
        unordered = true;
        break;
      }
      int end = stretch.skip(walk.at, streak);
      MemorySegment.copy(page, walk.at, buffer.get(), lateBytes, end - walk.at);
      lateBytes += end - walk.at;
      lateRows += streak;
      walk.rows += streak;
      walk.at = end;
    }
    int risingEnd = walk.at - lateBytes;
    int risingRows = walk.rows - rowsBefore - lateRows;
    if (lateBytes > 0) {
      MemorySegment.copy(buffer.get(), 0, page, risingEnd, lateBytes);
    }
    if (unordered) {
      walk.at = stretch.end();
      walk.rows = stretch.rows();
    }
    return new Piece(
        stretch.part(start, risingEnd, risingRows),
        walk.last,
        stretch.part(risingEnd, walk.at, walk.rows - rowsBefore - risingRows),
        unordered);
  }

  /** Returns how many of the next rows sort before the last one that was kept. */
  private int lateStreak() {
    int streak = 0;
    for (int next = walk.at;
        streak < MAX_LATE_STREAK && next < stretch.end() && compare(stretch, walk.last, next) > 0;
        streak++) {
      next = stretch.skip(next, 1);
    }
    return streak;
  }

  /** Returns how many of a stretch's first rows, up to a number, sort before the row ahead. */
  static int descents(Stretch stretch, int among) {
    int descents = 0;
    for (int row = 1, before = stretch.start(); row < Math.min(among, stretch.rows()); row++) {
      int next = stretch.skip(before, 1);
      descents += -compare(stretch, before, next) >>> 31;
      before = next;
    }
    return descents;
  }

  private static int compare(Stretch stretch, int a, int b) {
    MemorySegment page = stretch.page();
    RowLayout layout = stretch.layout();
    int aLength = layout.keyLength(layout.head(page, a));
    int bLength = layout.keyLength(layout.head(page, b));
    return KeyWords.compare(
        page, (long) a + layout.keyOffset, aLength, (long) b + layout.keyOffset, bLength);
  }
}
