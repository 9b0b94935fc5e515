package dev.codeword.internal.tree;

import static dev.codeword.internal.tree.Codes.BLOCK_BYTES;
import static dev.codeword.internal.tree.Codes.CURRENT_RUN;
import static dev.codeword.internal.tree.Codes.DUPLICATE;
import static dev.codeword.internal.tree.Codes.FENCE;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a loser tree and its matches: UPT and CFC. A subclass says where the leaves' keys
 * are, and its caller keeps the winner.
 */
public abstract class TreeOfLosers {
  /** Hears of each match between two rows; {@code keyBytes} is -1 if the codes decided it. */
  @FunctionalInterface
  public interface Listener {
    void match(
        int node, int winnerLeaf, long winnerCode, int loserLeaf, long loserCode, int keyBytes);
  }

  /**
   * The loser of each match: the root at 1, and 2n and 2n + 1 below n. Leaves that lie a level
   * higher than others start at a node of their own, which always loses. So all passes are equally
   * long, and the processor foresees their end. A pass takes two steps at a time, and node 0, which
   * always loses too, makes up an odd number.
   */
  private final long[] nodes;

  /** Leaf numbers over 10 bits displace the low end of the value, so that codes tie more often. */
  private final long leafMask;

  /**
   * A duplicate of the winner is above this. It always wins, as any equal key is on a higher leaf.
   */
  final long duplicateBar;

  /** Equal codes below this show that a whole block is equal. */
  private final long wholeBlocksBelow;

  private int fanIn;
  private int depth;

  private @Nullable Listener listener;

  protected TreeOfLosers(int capacity) {
    int leafBits = depthFor(capacity);
    nodes = new long[1 << leafBits];
    leafMask = (1L << Math.max(leafBits, Codes.LEAF_BITS)) - 1;
    duplicateBar = ((CURRENT_RUN | DUPLICATE) & ~leafMask) - 1;
    wholeBlocksBelow = leafBits > Codes.LEAF_BITS ? 0 : Codes.FIRST_FAR;
  }

  private static int depthFor(int leaves) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(leaves - 1);
  }

  protected abstract MemorySegment segment(int leaf);

  protected abstract long offset(int leaf);

  /** Returns the length of a leaf's key; before the first tournament, -1 makes the leaf a fence. */
  protected abstract int length(int leaf);

  /** Returns which of two entries with equal keys and codes comes first. */
  protected long earlier(long a, long b) {
    return Math.max(a, b);
  }

  /** Returns a number from 1 that orders leaves as {@link #earlier} does, or 0 for all. */
  protected int rank(int leaf) {
    return leaf + 1;
  }

  public final void setListener(@Nullable Listener listener) {
    this.listener = listener;
  }

  final boolean isWatched() {
    return listener != null;
  }

  /** Plays the first tournament among so many leaves, and returns the winner. */
  public final long build(int fanIn) {
    reset(fanIn);
    return playBelow(1);
  }

  /**
   * Plays the first tournament faster, in the caller's room: an array with the leaves' entries from
   * place {@code fanIn} on. It overwrites the places before.
   */
  public final long build(int fanIn, long[] winners) {
    reset(fanIn);
    for (int node = fanIn - 1; node > 0; node--) {
      nodes[node] = winners[2 * node + 1];
      winners[node] = watchedMatch(node, winners[2 * node]);
    }
    return winners[1];
  }

  private void reset(int fanIn) {
    this.fanIn = fanIn;
    depth = depthFor(fanIn);
    nodes[0] = FENCE;
    Arrays.fill(nodes, fanIn, 1 << depth, FENCE);
    endStreak();
  }

  private long playBelow(int node) {
    if (node < fanIn) {
      long left = playBelow(2 * node);
      nodes[node] = playBelow(2 * node + 1);
      return watchedMatch(node, left);
    }
    int leaf = node - fanIn;
    return length(leaf) < 0
        ? fence(leaf)
        : entry(CURRENT_RUN | Codes.of(segment(leaf), offset(leaf), length(leaf), 0), leaf);
  }

  /** Replaces the winner by a fence, and returns the next winner. */
  public final long remove(int leaf) {
    endStreak();
    return update(leaf, fence(leaf));
  }

  /** Hears that no leaf can be on a winning streak. */
  void endStreak() {}

  /** Each fence has a code of its own, so that two never tie. */
  private long fence(int leaf) {
    return entry(FENCE | (leaf + 1L) << Codes.FAR_SHIFT, leaf);
  }

  private int firstNode(int leaf) {
    int place = fanIn + leaf;
    return place >>> (place >>> depth);
  }

  /**
   * UPT: one pass from leaf to root. At each node the higher entry climbs and the lower stays.
   * Equal codes end the loop, as they end IBM's instruction: a call within it would cost its
   * registers.
   */
  public final long update(int leaf, long entry) {
    if (listener != null) {
      return watchedUpdate(leaf, entry);
    }
    long[] nodes = this.nodes;
    long climber = entry;
    int node = firstNode(leaf);
    do {
      long resident = nodes[node];
      if (sameCode(climber, resident)) {
        return updateFromTie(node, climber);
      }
      climber = play(nodes, node, climber, resident);
      node >>>= 1;
      resident = nodes[node];
      if (sameCode(climber, resident)) {
        return updateFromTie(node, climber);
      }
      climber = play(nodes, node, climber, resident);
      node >>>= 1;
    } while (node > 0);
    return climber;
  }

  /** A match of unequal codes. Leaves the loser at {@code node}, and returns the winner. */
  private static long play(long[] nodes, int node, long climber, long resident) {
    long winner = Math.max(climber, resident);
    nodes[node] = climber ^ resident ^ winner;
    return winner;
  }

  /**
   * The rest of a pass that has met equal codes. No tie changes the climbing code, so with that
   * kept apart the next tie shows while the keys of this one are still on their way.
   *
   * <p>The usual CFC, of whole blocks in keys with a word of room behind them, stands in the loop:
   * a call would cost up to a tenth more.
   */
  private long updateFromTie(int tiedNode, long entry) {
    long[] nodes = this.nodes;
    long climber = entry;
    long code = entry | leafMask;
    for (int node = tiedNode; node > 0; node >>>= 1) {
      long resident = nodes[node];
      if ((resident | leafMask) != code) {
        climber = play(nodes, node, climber, resident);
        code = Math.max(code, resident | leafMask);
        continue;
      }
      if (!hasWholeValue(code) || !Codes.isWhole(code)) {
        climber = compareAndFormCodeword(node, climber, resident);
        continue;
      }
      int leafA = leafOf(climber);
      int leafB = leafOf(resident);
      MemorySegment segmentA = segment(leafA);
      MemorySegment segmentB = segment(leafB);
      long offsetA = offset(leafA);
      long offsetB = offset(leafB);
      long lengthA = length(leafA);
      long lengthB = length(leafB);
      long limit = Math.min(lengthA, lengthB);
      if (offsetA + limit > segmentA.byteSize() - Long.BYTES
          || offsetB + limit > segmentB.byteSize() - Long.BYTES) {
        climber = compareAndFormCodeword(node, climber, resident);
        continue;
      }
      long blocks = Codes.nearOffset(code) + 1;
      long at = blocks * BLOCK_BYTES;
      long wordA = Bytes.getLong(segmentA, offsetA + at);
      long wordB = Bytes.getLong(segmentB, offsetB + at);
      if ((wordA ^ wordB) << (Long.SIZE - BLOCK_BYTES * Byte.SIZE) == 0) {
        long difference = wordA ^ wordB;
        while (difference == 0 && at + Long.BYTES < limit) {
          at += Long.BYTES;
          difference =
              Bytes.getLong(segmentA, offsetA + at) ^ Bytes.getLong(segmentB, offsetB + at);
        }
        blocks =
            Codes.blocksIn(Math.min(at + (Long.numberOfTrailingZeros(difference) >>> 3), limit));
        at = blocks * BLOCK_BYTES;
        wordA = Bytes.getLong(segmentA, offsetA + at);
        wordB = Bytes.getLong(segmentB, offsetB + at);
      }
      long valueA = Codes.value(Long.reverseBytes(wordA), Codes.bytesIn(lengthA - at));
      long valueB = Codes.value(Long.reverseBytes(wordB), Codes.bytesIn(lengthB - at));
      climber = recode(node, climber, resident, blocks, valueA, valueB);
    }
    return climber;
  }

  /**
   * CFC: decides a match of equal codes from the keys, resuming past the block that the codes show
   * to be equal. Leaves the loser at {@code node}, coded against the winner, and returns the
   * winner.
   */
  private long compareAndFormCodeword(int node, long a, long b) {
    if (showsEqualKeys(a)) {
      return breakTie(node, a, b);
    }
    int leafA = leafOf(a);
    int leafB = leafOf(b);
    long blocks = Codes.blocksIn(mismatch(leafA, leafB, resumeAt(a) * BLOCK_BYTES));
    long valueA = Codes.valueAt(segment(leafA), offset(leafA), length(leafA), blocks);
    long valueB = Codes.valueAt(segment(leafB), offset(leafB), length(leafB), blocks);
    return recode(node, a, b, blocks, valueA, valueB);
  }

  /** Ends a match of two keys that share so many blocks, and go on with these values. */
  private long recode(int node, long a, long b, long blocks, long valueA, long valueB) {
    if (valueA == valueB) {
      return breakTie(node, a, b);
    }
    long swap = (a ^ b) & ((valueA - valueB) >> 63);
    long recoded = (a & CURRENT_RUN) | Codes.pack(blocks, Math.min(valueA, valueB));
    nodes[node] = (recoded & ~leafMask) | ((b ^ swap) & leafMask);
    return a ^ swap;
  }

  /** Keys with one code are equal if it is a duplicate's, or if they end within its block. */
  private boolean showsEqualKeys(long entry) {
    return hasWholeValue(entry) ? !Codes.isWhole(entry) : codewordOf(entry) == DUPLICATE;
  }

  private boolean hasWholeValue(long entry) {
    return (entry & ~CURRENT_RUN) < wholeBlocksBelow;
  }

  /** Returns the blocks that two entries with this code are known to share. */
  private int resumeAt(long entry) {
    return Codes.offsetBlocks(entry) + (hasWholeValue(entry) ? 1 : 0);
  }

  private int mismatch(int leafA, int leafB, int from) {
    int limit = Math.min(length(leafA), length(leafB));
    return Bytes.mismatch(
        segment(leafA), offset(leafA), segment(leafB), offset(leafB), from, limit);
  }

  /** Decides a match of two equal keys. */
  private long breakTie(int node, long a, long b) {
    long winner = earlier(a, b);
    int loser = leafOf(a ^ b ^ winner);
    nodes[node] = entry((a & CURRENT_RUN) | Codes.rankedDuplicate(rank(loser)), loser);
    return winner;
  }

  final long bestOnPath(int leaf) {
    long best = FENCE;
    for (int node = firstNode(leaf); node > 0; node >>>= 1) {
      best = Math.max(best, nodes[node]);
    }
    return best;
  }

  /**
   * Returns the entry that the winner's successors must exceed to win, which is negative if all
   * other leaves are fences. The tree need not hear of those that do: they beat every entry on the
   * path, and by the unequal-code theorem those codes hold against them too.
   */
  public final long barFor(int winnerLeaf) {
    return Math.min(bestOnPath(winnerLeaf) | leafMask, duplicateBar);
  }

  /** Returns whether a successor's entry is that of a duplicate of the winner. */
  public final boolean isDuplicate(long entry) {
    return entry > duplicateBar;
  }

  /** Makes the rows of the next run those of the current one. */
  public final void startNextRun() {
    for (int node = 1; node < fanIn; node++) {
      nodes[node] |= CURRENT_RUN;
    }
  }

  private long watchedUpdate(int leaf, long entry) {
    long climber = entry;
    for (int node = (fanIn + leaf) >>> 1; node > 0; node >>>= 1) {
      climber = watchedMatch(node, climber);
    }
    return climber;
  }

  /** One step of {@link #update}, reported to the listener. */
  private long watchedMatch(int node, long climber) {
    long resident = nodes[node];
    if (sameCode(climber, resident)) {
      long winner = compareAndFormCodeword(node, climber, resident);
      if (listener != null) {
        report(node, winner, nodes[node], bytesCompared(climber, resident));
      }
      return winner;
    }
    long winner = play(nodes, node, climber, resident);
    report(node, winner, nodes[node], -1);
    return winner;
  }

  /** Returns the key bytes from where CFC resumes, up to and including the first that differs. */
  private int bytesCompared(long a, long b) {
    if (showsEqualKeys(a)) {
      return 0;
    }
    int limit = Math.min(length(leafOf(a)), length(leafOf(b)));
    int from = Math.min(resumeAt(a) * BLOCK_BYTES, limit);
    return Math.min(mismatch(leafOf(a), leafOf(b), from) + 1, limit) - from;
  }

  final void report(int node, long winner, long loser, int keyBytes) {
    if (listener != null && loser >= 0) {
      listener.match(
          node, leafOf(winner), codewordOf(winner), leafOf(loser), codewordOf(loser), keyBytes);
    }
  }

  private boolean sameCode(long a, long b) {
    return Long.compareUnsigned(a ^ b, leafMask) <= 0;
  }

  /** The leaf number is complemented, so that the lower leaf has the higher entry. */
  public final long entry(long code, int leaf) {
    return (code | leafMask) ^ leaf;
  }

  public final int leafOf(long entry) {
    return (int) (~entry & leafMask);
  }

  public final long codewordOf(long entry) {
    return Codes.unranked((entry | leafMask) & DUPLICATE);
  }
}
