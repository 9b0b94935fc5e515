package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tells which bucket of a range a row belongs in, by words of its key.
 *
 * <p>The first word is taken behind the prefix that a random sample shares, and the buckets' bounds
 * are words from that sample. So buckets come out even where a fixed radix digit would not: on
 * text, on sparse keys and behind long prefixes.
 */
final class Splitters {
  /** The words of rows that lack the sample's prefix, and so sort before or after all others. */
  private static final long BELOW = 0;

  private static final long ABOVE = (1L << Grid.WORD_BITS) - 1;

  private final int depth;
  private final int prefixEnd;

  /** The sample's key bytes from the depth to the prefix's end, and the same as words. */
  private final byte[] prefix;

  private final long[] prefixWords;
  private final @Nullable Grid grid;
  private final @Nullable WordSearch search;
  private final int[] rootTargets;
  private final long[] nodeWords;
  private final int[] nodeTargets;
  private final int[] nodeDepths;

  Splitters(Sample sample, SplitterTree tree, int depth) {
    this.depth = depth;
    prefix = sample.prefix;
    prefixEnd = depth + prefix.length;
    prefixWords = new long[Math.ceilDiv(prefix.length, Long.BYTES)];
    byte[] padded = Arrays.copyOf(prefix, prefixWords.length * Long.BYTES);
    Arrays.setAll(prefixWords, i -> Bytes.getLong(padded, i * Long.BYTES));
    grid = tree.grid;
    search = grid == null ? new WordSearch(tree.rootWords) : null;
    rootTargets = tree.rootTargets;
    nodeWords = tree.nodeWords;
    nodeTargets = tree.nodeTargets;
    nodeDepths = tree.nodeDepths;
  }

  /** Returns a row's first word. */
  long word(MemorySegment page, int offset, int keyLength) {
    if (prefixEnd > depth && (keyLength < prefixEnd || !hasPrefix(page, (long) offset + depth))) {
      int length = Math.min(keyLength, prefixEnd) - depth;
      return Rows.compare(page, (long) offset + depth, length, prefix) < 0 ? BELOW : ABOVE;
    }
    return SplitterTree.word(page, (long) offset + prefixEnd, keyLength - prefixEnd);
  }

  /** Finds the first words of so many bare rows faster, and returns whether that worked. */
  boolean tryBareWords(MemorySegment page, RowLayout layout, int start, int rows, long[] words) {
    if (!hasPrefix(page, layout, start, rows)) {
      return false;
    }
    long keyBits = keyBits(layout);
    int counts = 0;
    long at = start;
    for (int row = 0, width = layout.width(); row < rows; row++, at += width) {
      int count =
          Math.min(
              layout.keyLength(layout.head(page, at)) - prefixEnd, SplitterTree.WORD_BYTES + 1);
      counts |= count;
      words[row] =
          SplitterTree.word(
              Long.reverseBytes(Bytes.getLong(page, at + prefixEnd)) & keyBits, count);
    }
    return counts >= 0;
  }

  /**
   * Finds the buckets of a stretch's rows in one go, if they are bare and the root's cells tell.
   * Returns whether that worked. A cell does not depend on a key's length.
   */
  boolean tryBareBuckets(Stretch stretch, char[] buckets) {
    RowLayout layout = stretch.layout();
    int rows = stretch.bytes() / layout.width();
    if (grid == null
        || isNested()
        || !layout.isBare()
        || !hasPrefix(stretch.page(), layout, stretch.start(), rows)) {
      return false;
    }
    MemorySegment page = stretch.page().asSlice((long) stretch.start() + prefixEnd);
    long keyBits = keyBits(layout);
    if (layout.isWord()) {
      for (int row = 0; row < rows; row++) {
        buckets[row] = bucketOf(grid, Bytes.getLong(page, (long) row * Long.BYTES), keyBits);
      }
    } else {
      for (int row = 0; row < rows; row++) {
        buckets[row] =
            bucketOf(grid, Bytes.getLong(page, (long) row * RowLayout.PAIR_BYTES), keyBits);
      }
    }
    return true;
  }

  private char bucketOf(Grid cells, long bytes, long keyBits) {
    return (char)
        rootTargets[cells.cellOf(SplitterTree.word(Long.reverseBytes(bytes) & keyBits, 0))];
  }

  /** Returns the bits of a first word that a bare row has key bytes or their padding for. */
  private long keyBits(RowLayout layout) {
    return ~(-1L
        >>> (Math.min(layout.maxRowBytes - prefixEnd, SplitterTree.WORD_BYTES) * Byte.SIZE));
  }

  /** Returns whether so many bare rows have the prefix in their first words, padding included. */
  private boolean hasPrefix(MemorySegment page, RowLayout layout, int start, int rows) {
    if (prefixEnd > Math.min(Long.BYTES, layout.maxRowBytes)) {
      return false;
    } else if (prefix.length == 0) {
      return true;
    }
    long model = prefixWords[0] << (depth * Byte.SIZE);
    long differences = 0;
    long at = start;
    for (int row = 0, width = layout.width(); row < rows; row++, at += width) {
      differences |= Bytes.getLong(page, at) ^ model;
    }
    return (differences & -1L >>> (-prefix.length * Byte.SIZE) << (depth * Byte.SIZE)) == 0;
  }

  private boolean hasPrefix(MemorySegment page, long from) {
    int last = prefixWords.length - 1;
    long difference = Bytes.getLong(page, from + (long) last * Long.BYTES) ^ prefixWords[last];
    difference <<= -prefix.length * Byte.SIZE;
    for (int i = 0; i < last; i++) {
      difference |= Bytes.getLong(page, from + (long) i * Long.BYTES) ^ prefixWords[i];
    }
    return difference == 0;
  }

  /** Finds the targets of many first words: buckets, or the complements of nodes. */
  void classify(long[] words, int[] targets, int rows) {
    if (search != null) {
      search.classify(words, targets, rows, rootTargets);
    } else if (grid != null) {
      for (int i = 0; i < rows; i++) {
        targets[i] = rootTargets[grid.cellOf(words[i])];
      }
    }
  }

  /** Returns whether any target is a node. */
  boolean isNested() {
    return nodeDepths.length > 0;
  }

  /** Returns the target to which a node sends a row. */
  int descend(int node, MemorySegment page, int offset, int keyLength) {
    int at = prefixEnd + nodeDepths[node];
    long word = SplitterTree.word(page, (long) offset + at, keyLength - at);
    long[] words = nodeWords;
    int below = node * SplitterTree.NODE_WORDS;
    below += 4 & (int) ((words[below + 3] - word) >> 63);
    below += 2 & (int) ((words[below + 1] - word) >> 63);
    below += (int) ((words[below] - word) >>> 63);
    return nodeTargets[2 * below + (int) ((words[below] - word - 1) >>> 63)];
  }
}
