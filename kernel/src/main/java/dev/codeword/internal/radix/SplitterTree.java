package dev.codeword.internal.radix;

import dev.codeword.internal.load.KeyWords;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses splitters from a sorted sample, and the buckets between them.
 *
 * <p>A node has splitters for the word at one depth of the key. Searching them has an
 * <em>outcome</em>: 2i + 1 if the word equals splitter i, and 2i if it lies between that and the
 * one before. An outcome that takes too much of the sample leads to another node, so that one pass
 * resolves several levels of a path or a URL. The others lead to buckets, neighbours to the same.
 *
 * <p>If the sample is spread evenly over a {@link Grid}, as numbers mostly are, the root needs no
 * search: its outcomes are the cells.
 */
final class SplitterTree {
  /** Sampled rows for each bucket. Buckets then vary by about a third. */
  static final int OVERSAMPLING = 8;

  /** A word has this many key bytes, then four bits that count them; 8 if the key goes on. */
  static final int WORD_BYTES = 7;

  private static final int COUNT_BITS = 4;

  /** The places of a node below the root, a cache line's worth. The last is above all words. */
  static final int NODE_WORDS = 8;

  /** Passing over more shared bytes than this, a word at a time, costs as much as a partition. */
  private static final int MAX_PASSED_BYTES = 4 * WORD_BYTES;

  /** Cells this fine hold few rows even where numbers lie several times as dense as on average. */
  private static final int CELLS_PER_KEY = 4;

  /** Up to this part of the sample may lie in cells that have more than a bucket's share. */
  private static final int CROWDED_SHARE = 8;

  /**
   * A bucket.
   *
   * @param from its first sampled row
   * @param ownDepth the bytes behind the prefix that its rows share if it has just one word, else 0
   */
  private record Bucket(int from, int ownDepth, boolean oneKey) {}

  /** The root has either cells or splitters. */
  final @Nullable Grid grid;

  final long[] rootWords;

  /** For each of the root's cells or outcomes, its bucket, or the complement of its node. */
  final int[] rootTargets;

  /**
   * The splitters and targets of the other nodes, end to end, and each one's depth behind the
   * prefix.
   */
  long[] nodeWords = {};

  int[] nodeTargets = {};
  int[] nodeDepths = {};

  private final Sample sample;
  private final KeySort keys;
  private final List<Bucket> buckets = new ArrayList<>();
  private int nodes;

  /** Whether the last bucket takes further outcomes. */
  private boolean open;

  SplitterTree(Sample sample) {
    this.sample = sample;
    keys = sample.keys;
    long[] words = new long[keys.size()];
    Arrays.setAll(words, position -> wordOf(position, 0));
    Grid cells = new Grid(words, CELLS_PER_KEY, COUNT_BITS);
    int[] starts = cells.starts(words);
    if (isEven(starts, words.length)) {
      grid = cells;
      rootWords = new long[0];
      rootTargets = new int[starts.length - 1];
      for (int cell = 0; cell < rootTargets.length; cell++) {
        // The outermost cells also take the rows that lack the prefix, which no node could place.
        rootTargets[cell] =
            cell == 0 || cell == rootTargets.length - 1
                ? join(starts[cell], starts[cell + 1])
                : between(starts[cell], starts[cell + 1], 0);
      }
    } else {
      grid = null;
      rootWords = choose(0, keys.size(), 0, keys.size() / OVERSAMPLING - 1);
      rootTargets = assign(rootWords, 0, keys.size(), 0);
    }
  }

  /** A sample of fewer than four buckets' shares could fall into one, and then split nothing. */
  private static boolean isEven(int[] cellStarts, int sampled) {
    int crowded = 0;
    for (int cell = 1; cell < cellStarts.length; cell++) {
      int count = cellStarts[cell] - cellStarts[cell - 1];
      crowded += count > OVERSAMPLING ? count : 0;
    }
    return sampled >= 4 * OVERSAMPLING && crowded <= sampled / CROWDED_SHARE;
  }

  /** Returns the word at an offset of a key, which is above 0. */
  static long word(MemorySegment segment, long offset, int bytesLeft) {
    return 1 + (KeyWords.of(segment, offset, bytesLeft, WORD_BYTES, COUNT_BITS) >>> COUNT_BITS);
  }

  /** Returns the word of so many key bytes, which lie at the top of a number, padded with zeros. */
  static long word(long bytes, int count) {
    return 1 + count + (bytes >>> COUNT_BITS);
  }

  private long wordOf(int position, int depth) {
    return word(
        keys.segment(), (long) keys.offset(position) + depth, keys.keyLength(position) - depth);
  }

  /** Returns up to {@code most} evenly spaced, distinct words of a part of the sample. */
  private long[] choose(int from, int to, int depth, int most) {
    int wanted = Math.clamp((to - from) / OVERSAMPLING - 1, 1, most);
    long[] words = new long[wanted];
    int count = 0;
    for (int i = 1; i <= wanted; i++) {
      long word = wordOf(from + (to - from) * i / (wanted + 1), depth);
      if (count == 0 || word != words[count - 1]) {
        words[count++] = word;
      }
    }
    return Arrays.copyOf(words, count);
  }

  /** Returns the target of each outcome of a node. */
  private int[] assign(long[] words, int from, int to, int depth) {
    int[] targets = new int[2 * words.length + 1];
    int start = from;
    for (int outcome = 0; outcome < targets.length; outcome++) {
      long bound = outcome / 2 < words.length ? words[outcome / 2] + outcome % 2 : Long.MAX_VALUE;
      int end = start;
      while (end < to && wordOf(end, depth) < bound) {
        end++;
      }
      targets[outcome] =
          outcome % 2 == 0
              ? between(start, end, depth)
              : equalTo(words[outcome / 2], start, end, depth);
      start = end;
    }
    return targets;
  }

  private int between(int from, int to, int depth) {
    return to - from >= 2 * OVERSAMPLING && mayNest() ? nest(from, to, depth) : join(from, to);
  }

  private int equalTo(long word, int from, int to, int depth) {
    int bytes = (int) (word - 1) & ((1 << COUNT_BITS) - 1);
    boolean ends = bytes <= WORD_BYTES;
    if (to - from < (ends ? OVERSAMPLING / 2 : 2 * OVERSAMPLING)) {
      return join(from, to);
    }
    int next = depth + WORD_BYTES;
    if (!ends
        && mayNest()
        && next + WORD_BYTES < sample.keptBytes
        && leastShared(from + 1, to) - next < MAX_PASSED_BYTES) {
      return nest(from, to, next);
    }
    buckets.add(new Bucket(from, depth + Math.min(bytes, WORD_BYTES), ends));
    open = false;
    return buckets.size() - 1;
  }

  private boolean mayNest() {
    return nodes < keys.size() / OVERSAMPLING;
  }

  private int nest(int from, int to, int depth) {
    int node = nodes++;
    if (node == nodeDepths.length) {
      nodeDepths = Arrays.copyOf(nodeDepths, 2 * node + 1);
      nodeWords = Arrays.copyOf(nodeWords, nodeDepths.length * NODE_WORDS);
      nodeTargets = Arrays.copyOf(nodeTargets, 2 * nodeWords.length);
    }
    long[] words = choose(from, to, depth, NODE_WORDS - 1);
    nodeDepths[node] = depth;
    Arrays.fill(nodeWords, node * NODE_WORDS, (node + 1) * NODE_WORDS, Long.MAX_VALUE);
    System.arraycopy(words, 0, nodeWords, node * NODE_WORDS, words.length);
    int[] targets = assign(words, from, to, depth);
    System.arraycopy(targets, 0, nodeTargets, 2 * node * NODE_WORDS, targets.length);
    return ~node;
  }

  /** Returns the last bucket, or a new one if that has its share of the sample. */
  private int join(int from, int to) {
    if (!open) {
      buckets.add(new Bucket(from, 0, false));
    }
    open = to - buckets.getLast().from < OVERSAMPLING;
    return buckets.size() - 1;
  }

  /** Returns the least that the sampled keys in a part share with the ones before them. */
  private int leastShared(int from, int to) {
    int least = Integer.MAX_VALUE;
    for (int position = from; position < to; position++) {
      least = Math.min(least, keys.sharedBytes(position));
    }
    return least;
  }

  int buckets() {
    return buckets.size();
  }

  boolean holdsOneKey(int bucket) {
    return buckets.get(bucket).oneKey;
  }

  /**
   * Returns the bytes behind the prefix that a bucket's rows share with the sampled keys on either
   * side of it, or -1 if it has no key on one side.
   */
  int depthBetweenNeighbours(int bucket) {
    int from = buckets.get(bucket).from;
    int to = bucket + 1 < buckets.size() ? buckets.get(bucket + 1).from : keys.size();
    return from == 0 || to == keys.size() ? -1 : leastShared(from, to + 1);
  }

  /** Returns the bytes behind the prefix that a bucket's rows share, or -1 if they may lack it. */
  int depthOf(int bucket) {
    Bucket own = buckets.get(bucket);
    return Math.max(
        depthBetweenNeighbours(bucket), own.oneKey || own.ownDepth > 0 ? own.ownDepth : -1);
  }
}
