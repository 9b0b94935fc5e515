package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Fields;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.spool.Spool;
import dev.codeword.internal.stream.Comparisons;
import dev.codeword.internal.stream.Groups;
import dev.codeword.internal.stream.Replay;
import dev.codeword.internal.vector.Frame;
import java.util.Arrays;

/**
 * The right input of a merge join. Only the first row of each group plays in the two-way merge, in
 * one loop over both frames. A group's rows are paired where they lie, unless it reaches the end of
 * its frame and is set aside.
 */
public final class MergeInput extends InnerInput {
  private final BatchSource input;
  private final Frame right;
  private final Heads leftHeads;
  private final Heads rightHeads;
  private final Spool spool;
  private final Groups.Prefix leftPrefix;
  private final int[] nullableColumns;
  private final Batch view = new Batch(0);

  /** The right frame's own rows, while it shows those of the spool. */
  private final Batch displaced = new Batch(0);

  private final Matches matches;

  /** Whether the next left group has tied with the right frame's last, which may go on. */
  private boolean tied;

  /** Whether the partners of the last group that has played are those of the spool. */
  private boolean spooled;

  /** The bytes of the join columns in the last row that was asked about alone. */
  private int leftLength = Integer.MAX_VALUE;

  private boolean ended;

  public MergeInput(Execution execution, BatchSource input, JoinShape shape, int columns) {
    super(execution, shape);
    this.input = resources.add(input);
    right = pairs.partners;
    leftHeads = new Heads(columns, execution.lanes());
    rightHeads = new Heads(columns, execution.lanes());
    spool = resources.add(new Spool(execution, Demand.SPOOL));
    nullableColumns = shape.nullableInBoth();
    leftPrefix = Fields.prefix(shape.left(), columns);
    matches = new Matches(leftHeads, pairs);
  }

  @Override
  Replay find(Batch left, int row) {
    if (left.sharedBytes(row) < leftLength) {
      leftLength = leftPrefix.length(left, row);
      leftHeads.take(left, row, leftLength);
      playOn();
    }
    Batch rows = right.batch();
    int first = rows.from + matches.firsts[1];
    return spooled ? spool.rewind() : spool.borrow(rows, first, first + matches.counts[1]);
  }

  @Override
  int pair(Frame left, int from) {
    if (from == 0 && !isWithinRow()) {
      matches.carryOver();
      leftHeads.find(left);
    }
    if (from == leftHeads.rows[leftHeads.next]) {
      playOn();
    }
    int to = leftHeads.rows[leftHeads.next];
    if (spooled) {
      pairs.consecutive = false;
      return pairOneByOne(left, from, to);
    }
    return matches.list(from, to);
  }

  @Override
  Replay partnersOf(Frame left, int row) {
    return spool.rewind();
  }

  /** Has the next left group play, and as many more as the two frames allow. */
  private void playOn() {
    if (spooled) {
      right.take(displaced);
      rightHeads.find(right);
      spooled = false;
    }
    int first = leftHeads.next;
    int[] counts = matches.counts;
    while (leftHeads.next == first) {
      if (tied) {
        takeLastGroup();
      } else if (rightHeads.hasNext()) {
        play();
      } else if (!nextFrame()) {
        Arrays.fill(counts, first + 1, leftHeads.count + 1, 0);
        leftHeads.moveTo(leftHeads.count);
      }
    }
    for (int group = first + 1; nullableColumns.length > 0 && group <= leftHeads.next; group++) {
      if (counts[group] > 0 && right.hasNullIn(nullableColumns, matches.firsts[group])) {
        counts[group] = 0;
      }
    }
    matches.listFrom(first);
  }

  /** Merges the heads until those of one side are used up, or the last right one has tied. */
  private void play() {
    Heads a = leftHeads;
    Heads b = rightHeads;
    int enough = shape.asksExistence() ? 1 : Integer.MAX_VALUE;

    int finished = shape.asksExistence() || b.endsWhole ? b.count : b.count - 1;
    int played = a.areWords() && b.areWords() ? playWords(finished, enough) : 0;
    while (a.hasNext() && b.hasNext()) {
      played++;
      int aRow = a.rows[a.next];
      int bRow = b.rows[b.next];
      int order = b.shared - a.shared;
      if (order == 0) {
        int aStart = a.starts[aRow];
        int bStart = b.starts[bRow];
        order =
            comparisons.matchFrom(
                a.shared,
                a.segment,
                aStart,
                a.ends[aRow] - aStart,
                b.segment,
                bStart,
                b.ends[bRow] - bStart);
        if (order != 0) {
          (order < 0 ? b : a).shared = Comparisons.sharedIn(order);
        } else if (b.next == finished) {
          tied = true;
          break;
        }
      }
      if (order <= 0) {
        a.moveTo(a.next + 1);
        matches.firsts[a.next] = bRow;
        matches.counts[a.next] = order < 0 ? 0 : Math.min(enough, b.rows[b.next + 1] - bRow);
      }
      if (order >= 0) {
        b.moveTo(b.next + 1);
      }
    }

    comparisons.played(played);
  }

  /**
   * Does the same up to a right head, for keys so short that each is its own code. Returns the
   * number of matches.
   */
  private int playWords(int rightEnd, int enough) {
    long[] a = leftHeads.words;
    long[] b = rightHeads.words;
    int[] rows = rightHeads.rows;
    int[] firsts = matches.firsts;
    int[] counts = matches.counts;
    int i = leftHeads.next;
    int j = rightHeads.next;
    int played = 0;
    for (int leftEnd = leftHeads.count; i < leftEnd && j < rightEnd; played++) {
      long x = a[i];
      long y = b[j];
      firsts[i + 1] = rows[j];
      counts[i + 1] = Math.min(x == y ? enough : 0, rows[j + 1] - rows[j]);
      i += x <= y ? 1 : 0;
      j += y <= x ? 1 : 0;
    }
    if (played > 0) {
      long lastLeft = i > leftHeads.next ? a[i - 1] : Long.MIN_VALUE;
      long lastRight = j > rightHeads.next ? b[j - 1] : Long.MIN_VALUE;
      leftHeads.moveBehind(i, Math.max(lastLeft, lastRight));
      rightHeads.moveBehind(j, Math.max(lastLeft, lastRight));
    }
    return played;
  }

  /** Sets the right frame's last group aside, with its rows in further frames, for the left one. */
  private void takeLastGroup() {
    tied = false;
    leftHeads.moveTo(leftHeads.next + 1);
    rightHeads.moveTo(rightHeads.count);
    matches.counts[leftHeads.next] = 0;
    int head = rightHeads.rows[rightHeads.count - 1];
    spooled = !right.hasNullIn(nullableColumns, head);
    if (spooled) {
      spool.clear();
      setAside(head, right.size());
      while (!rightHeads.hasNext() && nextFrame()) {
        setAside(0, rightHeads.rows[0]);
      }
      Batch rows = right.batch();
      displaced.view(rows, rows.from, rows.to);
    }
  }

  private void setAside(int from, int to) {
    Batch rows = right.batch();
    spool.addAll(view.view(rows, rows.from + from, rows.from + to));
  }

  private boolean nextFrame() {
    ended = ended || !right.next(input);
    if (!ended) {
      rightHeads.find(right);
      rightHeads.postponeLast(right);
    }
    return !ended;
  }

  @Override
  boolean isExhausted() {
    return ended && !spooled;
  }
}
