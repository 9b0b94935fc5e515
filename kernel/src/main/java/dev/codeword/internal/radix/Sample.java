package dev.codeword.internal.radix;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The keys of rows from all over a range, in order. Each is cut to the bytes that follow the prefix
 * which all share.
 */
final class Sample {

  /** Rows are found by walking a stretch, for no more than about this many for each one drawn. */
  private static final int ROWS_PER_DRAW = 12;

  /** Beyond this, a sample of rows that lie in order would miss too much of each stretch. */
  private static final int MAX_SKIM = 64;

  private static final int NEAR_DRAWS = 4;

  /** A longer prefix takes several partitions. */
  private static final int MAX_PREFIX_BYTES = 1024;

  /** Splitters look no further behind the prefix. */
  private static final int MAX_KEPT_BYTES = 113;

  final KeySort keys = new KeySort();

  /** The key bytes from the range's depth on that all sampled rows share. */
  final byte[] prefix;

  /** The most bytes that a key has kept. */
  final int keptBytes;

  private final MemorySegment[] pages;
  private final int[] offsets;
  private final int[] lengths;

  /**
   * Draws a sample, and keeps its keys in {@code buffer}, which has two words for each and slack.
   *
   * <p>A large range is skimmed: only the front of each stretch is drawn from. That misleads if a
   * stretch's rows are near each other in key order, which then shows in the sample.
   */
  static Sample of(List<Stretch> parts, Range range, int size, MemorySegment buffer) {
    boolean walks = Stretch.bareLayoutOf(parts) == null;
    int skim =
        Math.clamp(
            range.rows() / ((long) size * ROWS_PER_DRAW),
            1,
            walks ? Math.min(MAX_SKIM, parts.size()) : 1);
    Sample sample = new Sample(parts, range, size, skim, buffer);
    return skim > 1 && sample.isClustered() ? new Sample(parts, range, size, 1, buffer) : sample;
  }

  private Sample(List<Stretch> parts, Range range, int size, int skim, MemorySegment buffer) {
    pages = new MemorySegment[size];
    offsets = new int[size];
    lengths = new int[size];
    draw(parts, range, skim);
    int depth = range.depth();
    int end = Math.min(lengths[0], depth + MAX_PREFIX_BYTES);
    for (int i = 1; i < size && end > depth; i++) {
      end =
          Bytes.mismatch(
              pages[0], offsets[0], pages[i], offsets[i], depth, Math.min(end, lengths[i]));
    }
    prefix =
        pages[0].asSlice((long) offsets[0] + depth, end - depth).toArray(ValueLayout.JAVA_BYTE);
    keptBytes = (int) Math.min((buffer.byteSize() - Bytes.SLACK) / size, MAX_KEPT_BYTES);
    keys.reset(buffer, size, size, 0);
    for (int i = 0, at = 0; i < size; i++) {
      int length = Math.min(lengths[i] - end, keptBytes);
      Bytes.copy(pages[i], (long) offsets[i] + end, buffer, at, length);
      keys.add(at, length);
      at += length;
    }
    keys.sort();
  }

  /**
   * Returns whether many different keys that are neighbours were also drawn one after the other.
   */
  private boolean isClustered() {
    int near = 0;
    for (int i = 1; i < keys.size(); i++) {
      boolean duplicate = keys.sharedBytes(i) == keys.keyLength(i);
      near += !duplicate && Math.abs(keys.number(i) - keys.number(i - 1)) <= NEAR_DRAWS ? 1 : 0;
    }
    return near > keys.size() / NEAR_DRAWS;
  }

  /** Finds the rows at random bytes, one from each of so many equal parts. */
  private void draw(List<Stretch> parts, Range range, int skim) {
    int size = pages.length;
    SplittableRandom random = new SplittableRandom(range.bytes());
    Iterator<Stretch> rest = parts.iterator();
    Stretch part = rest.next();
    long bytesBefore = 0;
    int at = part.start();
    for (int i = 0; i < size; i++) {
      long position = (i * range.bytes() + random.nextLong(range.bytes())) / size;
      while (position - bytesBefore >= part.bytes()) {
        bytesBefore += part.bytes();
        part = rest.next();
        at = part.start();
      }
      int offset = (int) (position - bytesBefore);
      at =
          part.layout().isBare()
              ? part.start() + (offset & -part.layout().width())
              : rowAround(part, at, part.start() + offset / skim);
      pages[i] = part.page();
      offsets[i] = at + part.layout().keyOffset;
      lengths[i] = part.layout().keyLength(part.layout().head(part.page(), at));
    }
  }

  private static int rowAround(Stretch part, int from, int offset) {
    int at = from;
    for (int next;
        (next = at + part.layout().storedLength(Bytes.getLong(part.page(), at))) <= offset; ) {
      at = next;
    }
    return at;
  }
}
