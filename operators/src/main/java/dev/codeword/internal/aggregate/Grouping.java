package dev.codeword.internal.aggregate;

import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.stream.Operator;
import dev.codeword.internal.stream.Output;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.KeyEncoder;
import dev.codeword.row.Schema;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives a row for each group, with the code of the group's first row.
 *
 * <p>One pass over the codes of some rows finds where groups start. Those that also end there get
 * their results a column at a time, if the aggregates can do that. Any other group is folded into
 * one record, and the last stays open there for the rows to come.
 */
public final class Grouping extends Operator {
  private final BatchSource input;
  private final Vectors rows;
  private final int keyColumns;

  /** If the rows have states for a payload, the last column before those; else -1. */
  private final int beforeStates;

  private final Folds folds;
  private final @Nullable Totals totals;
  private final Stretches whole;
  private final Output output;
  private final KeyEncoder results;

  /** The results of the whole groups, if they have been totalled. */
  private @Nullable ArrayRows totalled;

  private int headCount;
  private int nextHead;

  /** Whether the output's last row has a key, and lacks the results that the record will give. */
  private boolean open;

  private int openKeyLength;
  private boolean started;
  private boolean ended;

  /**
   * Creates the operator.
   *
   * @param readsStates whether each row has, for a payload, the states of the mergeable folds
   */
  public Grouping(
      Execution execution,
      BatchSource input,
      Schema from,
      Schema to,
      List<Fold> aggregates,
      boolean readsStates) {
    this.input = own(input);
    folds = own(new Folds(execution.budget(), aggregates));
    output = own(new Output(execution.budget()));
    keyColumns = to.key().size();
    beforeStates = readsStates ? from.key().size() - 1 : -1;
    results = new KeyEncoder(to.payload());
    rows = folds.vectorsOf(input, from, execution.lanes());
    totals = readsStates ? null : Totals.of(aggregates, to.payload());
    whole = new Stretches(rows.lanes());
  }

  /** Returns what a grouping takes for its output, a record of this width, and so many results. */
  public static Demand demand(int width, int results) {
    return Demand.BATCH.plus(Demand.beyondFloor(width)).plus(Demand.vectors(results));
  }

  @Override
  public @Nullable Batch next() {
    output.clear();
    // Without grouping columns no row starts a group, and SQL gives one even for no input.
    if (!started && keyColumns == 0) {
      folds.resetFirst();
      output.begin(0, 0, 0);
      open = true;
    }
    started = true;
    while (!ended && writeGroups()) {
      ended = !rows.next(input);
      if (ended) {
        finishOpenGroup();
      } else {
        findGroups();
      }
    }
    return output.batchOrNull();
  }

  /** Reads on, though the input has ended; its next row starts a group. */
  void resume() {
    ended = false;
  }

  private void findGroups() {
    headCount = rows.findHeads(keyColumns, whole.heads);
    nextHead = 0;
    whole.count = headCount - 1;
    totalled = totals != null && whole.count > 0 ? totals.compute(rows, whole) : null;
    if (whole.heads[0] > 0) {
      fold(0, whole.heads[0]);
    }
  }

  /**
   * Begins each group that starts among the rows, and returns false if the output is full before.
   */
  private boolean writeGroups() {
    while (nextHead < headCount) {
      finishOpenGroup();
      if (output.isFull()) {
        return false;
      } else if (totalled != null && nextHead < whole.count) {
        writeTotalled(totalled);
      } else {
        openGroup();
      }
    }
    return true;
  }

  private void writeTotalled(ArrayRows payloads) {
    MemorySegment keys = rows.segment(0);
    int[] starts = rows.starts(0);
    int[] keyEnds = rows.ends(keyColumns - 1);
    int[] sharedEnds = rows.sharedEnds();
    int group = nextHead;
    do {
      int row = whole.heads[group];
      int start = starts[row];
      output.add(keys, start, keyEnds[row] - start, sharedEnds[row] - start, payloads, group);
    } while (++group < whole.count && !output.isFull());
    nextHead = group;
  }

  private void openGroup() {
    int row = whole.heads[nextHead++];
    int start = rows.starts(0)[row];
    openKeyLength = rows.ends(keyColumns - 1)[row] - start;
    output
        .begin(openKeyLength, 0, rows.sharedEnds()[row] - start)
        .append(rows.segment(0), start, openKeyLength);
    open = true;
    folds.resetFirst();
    fold(row, whole.heads[nextHead]);
  }

  private void fold(int from, int to) {
    if (beforeStates < 0) {
      folds.addAll(rows, from, to);
      return;
    }
    folds.addUnmergeable(rows, from, to);
    for (int row = from; row < to; row++) {
      folds.merge(0, rows.segment(0), rows.ends(beforeStates)[row]);
    }
  }

  private void finishOpenGroup() {
    if (open) {
      folds.finish(0, results.reset());
      output.setPayload(openKeyLength, results);
      open = false;
    }
  }
}
