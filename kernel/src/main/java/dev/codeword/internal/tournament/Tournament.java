package dev.codeword.internal.tournament;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.merge.MatchCounter;
import dev.codeword.internal.tree.Codes;
import dev.codeword.internal.tree.StreakTree;
import dev.codeword.monitor.Statistics;
import dev.codeword.tree.LoserTree;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows of a part in place, with one L1-sized tree: mini-runs first, then merges of them.
 * Each sorted row keeps its code, so that no later merge of the part compares those bytes again.
 */
final class Tournament extends StreakTree {
  /** A row's offset and its code, before and after a merge. */
  static final int BYTES_PER_ROW = 2 * (Integer.BYTES + Long.BYTES);

  /** A node, two first winners, a position and an end. */
  static final int BYTES_PER_LEAF = 3 * Long.BYTES + 2 * Integer.BYTES;

  private final int fanIn;
  private final @Nullable LoserTree selection;
  private final MatchCounter counter;
  private final MemorySegment copy;

  /** For each leaf, the position of its row, and where its run ends. */
  private final int[] positions;

  private final int[] ends;
  private final long[] firstWinners;

  private MemorySegment page = MemorySegment.NULL;
  private RowLayout layout = RowLayout.LONG;

  /** The key bytes that all rows of the part share. The tree sees only those behind them. */
  private int prefix;

  private int[] rows = {};
  private long[] codes = {};
  private int[] mergedRows = {};
  private long[] mergedCodes = {};

  /** Creates a tournament for parts that fit {@code copy} with slack. */
  Tournament(int fanIn, boolean replacement, MemorySegment copy, @Nullable Statistics statistics) {
    super(fanIn);
    this.fanIn = fanIn;
    this.copy = copy;
    counter = new MatchCounter(statistics);
    selection = replacement ? new LoserTree(fanIn) : null;
    if (statistics != null) {
      setListener(counter::match);
      if (selection != null) {
        selection.setListener(counter);
      }
    }
    positions = new int[fanIn];
    ends = new int[fanIn];
    firstWinners = new long[2 * fanIn];
  }

  void sort(Stretch part) {
    if (part.rows() > 1) {
      list(part);
      sort(0, part.rows());
      rewrite(part);
      counter.addKeyBytes((part.rows() - 1L) * prefix);
      counter.flush();
    }
  }

  private void list(Stretch part) {
    page = part.page();
    layout = part.layout();
    prefix = prefixOf(part);
    if (rows.length < part.rows()) {
      rows = new int[part.rows()];
      codes = new long[rows.length];
      mergedRows = new int[rows.length];
      mergedCodes = new long[rows.length];
    }
    for (int row = 0, at = part.start(); row < part.rows(); row++) {
      long head = layout.head(page, at);
      rows[row] = at;
      codes[row] =
          Codes.CURRENT_RUN
              | Codes.of(
                  page, (long) at + layout.keyOffset + prefix, layout.keyLength(head) - prefix, 0);
      at += layout.storedLength(head);
    }
  }

  private int prefixOf(Stretch part) {
    long first = (long) part.start() + layout.keyOffset;
    int shared = layout.keyLength(layout.head(page, part.start()));
    for (int at = part.start(); at < part.end() && shared > 0; ) {
      long head = layout.head(page, at);
      shared =
          KeyWords.shared(
              page,
              first,
              (long) at + layout.keyOffset,
              0,
              Math.min(shared, layout.keyLength(head)));
      at += layout.storedLength(head);
    }
    return shared;
  }

  private void rewrite(Stretch part) {
    for (int row = 0, at = 0; row < part.rows(); row++) {
      long from = rows[row];
      long head = Bytes.getLong(page, from);
      int length = layout.storedLength(head);
      Bytes.setLong(copy, at, head);
      Bytes.setLong(copy, at + 8L, Bytes.getLong(page, from + 8));
      if (length > 16) {
        Bytes.copy(page, from + 16, copy, at + 16L, length - 16);
      }
      at += length;
    }
    if (layout == RowLayout.SHORT) {
      noteSharedBytes(part.rows());
    }
    MemorySegment.copy(copy, 0, page, part.start(), part.bytes());
  }

  /** A row's code names the block in which it leaves the key before; one load finds the byte. */
  private void noteSharedBytes(int count) {
    RowLayout layout = RowLayout.SHORT;
    long headBefore = Bytes.getLong(copy, 0);
    long before = 0;
    for (int row = 1; row < count; row++) {
      long at = before + layout.storedLength(headBefore);
      long head = Bytes.getLong(copy, at);
      int limit = Math.min(layout.keyLength(headBefore), layout.keyLength(head));
      int from = prefix + Codes.blockStart(codes[row], limit - prefix);
      int shared =
          KeyWords.sharedInWord(
              copy, before + layout.keyOffset, at + layout.keyOffset, from, limit);
      RowLayout.setShared(copy, at, shared);
      before = at;
      headBefore = head;
    }
  }

  /** A power of two of equal runs keeps a merge balanced. */
  private void sort(int from, int to) {
    int count = to - from;
    if (count <= fanIn) {
      makeMiniRun(from, to);
    } else if (selection != null && count <= fanIn * fanIn) {
      merge(from, selectRuns(selection, from, to));
    } else {
      int runs = Math.min(fanIn, 2 * Integer.highestOneBit((count - 1) / fanIn));
      for (int run = 0; run < runs; run++) {
        sort(cut(from, count, run, runs), cut(from, count, run + 1, runs));
      }
      for (int run = 0; run < runs; run++) {
        ends[run] = cut(from, count, run + 1, runs);
      }
      merge(from, runs);
    }
  }

  /** Gives each row a leaf, and replaces each winner by a fence. */
  private void makeMiniRun(int from, int to) {
    for (int leaf = 0; leaf < to - from; leaf++) {
      positions[leaf] = from + leaf;
    }
    long winner = start(to - from);
    for (int out = from; out < to; out++) {
      codes[out] = winner;
      winner = remove(leafOf(winner));
    }
    for (int out = from; out < to; out++) {
      mergedRows[out] = rows[from + leafOf(codes[out])];
      codes[out] = Codes.CURRENT_RUN | codewordOf(codes[out]);
    }
    System.arraycopy(mergedRows, from, rows, from, to - from);
  }

  private static int cut(int from, int count, int run, int runs) {
    return from + (int) ((long) count * run / runs);
  }

  /** Replacement selection. Every run but the last is at least as long as the tree is wide. */
  private int selectRuns(LoserTree tree, int from, int to) {
    tree.reset(fanIn);
    int next = from;
    for (int leaf = 0; leaf < fanIn; leaf++) {
      positions[leaf] = next++;
      tree.offer(leaf, page, offset(leaf), length(leaf));
    }
    tree.build();
    int runs = 0;
    for (int out = from; out < to; out++) {
      runs += tree.winnerStartsRun() ? 1 : 0;
      ends[runs - 1] = out + 1;
      int leaf = tree.winner();
      mergedRows[out] = rows[positions[leaf]];
      mergedCodes[out] = Codes.CURRENT_RUN | tree.winnerCodeword();
      if (next < to) {
        positions[leaf] = next++;
        tree.selectNext(page, offset(leaf), length(leaf));
      } else {
        tree.removeWinner();
      }
    }
    keepMerged(from, to);
    return runs;
  }

  /** Merges the runs that follow a position, whose {@link #ends} are set. */
  private void merge(int from, int runs) {
    for (int run = 0; run < runs; run++) {
      positions[run] = run == 0 ? from : ends[run - 1];
    }
    int to = ends[runs - 1];
    long winner = start(runs);
    for (int out = from; out < to; out++) {
      int leaf = leafOf(winner);
      int position = positions[leaf];
      mergedRows[out] = rows[position];
      mergedCodes[out] = Codes.CURRENT_RUN | codewordOf(winner);
      if (position + 1 == ends[leaf]) {
        winner = remove(leaf);
      } else {
        positions[leaf] = position + 1;
        winner = succeed(leaf, entry(codes[position + 1], leaf));
      }
    }
    keepMerged(from, to);
  }

  /** Plays the first tournament among the rows at so many {@link #positions}. */
  private long start(int leaves) {
    for (int leaf = 0; leaf < leaves; leaf++) {
      firstWinners[leaves + leaf] = entry(codes[positions[leaf]], leaf);
    }
    return build(leaves, firstWinners);
  }

  private void keepMerged(int from, int to) {
    System.arraycopy(mergedRows, from, rows, from, to - from);
    System.arraycopy(mergedCodes, from, codes, from, to - from);
  }

  @Override
  protected MemorySegment segment(int leaf) {
    return page;
  }

  @Override
  protected long offset(int leaf) {
    return (long) rows[positions[leaf]] + layout.keyOffset + prefix;
  }

  @Override
  protected int length(int leaf) {
    return layout.keyLength(layout.head(page, rows[positions[leaf]])) - prefix;
  }
}
