package dev.codeword.internal.merge;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Picks;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges sources through a loser tree. Equal keys come out in the order of their sources.
 *
 * <p>Winners are noted as {@link Picks}, and copied only for a consumer that needs them side by
 * side. While sources win long stretches, those are handed on as parts of their own batches.
 */
public final class TreeMerge implements BatchSource {
  /** So many picks of each batch show how often the input changes. */
  private static final int SAMPLED_PICKS = 8;

  private static final int NONE = -1;

  private final List<BatchSource> inputs;
  private final Resources resources;
  private final WindowedTree tree;
  private final Picks picks;
  private final Rhythm rhythm;
  private final MatchCounter counter;
  private final Gather gather;
  private final PreviousKey previous;

  /** Each input's batch, and where its rows end. A consumer that is lent it moves its bounds. */
  private final Batch[] batches;

  private final int[] ends;
  private boolean started;

  /** Unless {@link #NONE}, the winner was handed on, and this row of its batch comes next. */
  private int nextRow;

  /** The input whose batch was the last to be handed on, or {@link #NONE} after picks. */
  private int lender;

  private boolean gathered;

  /** Creates a merge of at least one input, and takes them over. */
  public TreeMerge(MemoryBudget budget, List<BatchSource> inputs, @Nullable Statistics statistics) {
    this.inputs = List.copyOf(inputs);
    resources = new Resources().addAll(inputs);
    resources.reserve(budget, WindowedTree.heapBytes(inputs.size()));
    tree = new WindowedTree(inputs.size());
    picks = tree.picks;
    rhythm = new Rhythm(inputs.size());
    counter = new MatchCounter(statistics);
    tree.setListener(statistics == null ? null : counter::match);
    batches = new Batch[inputs.size()];
    ends = new int[inputs.size()];
    gather = resources.add(new Gather(budget, picks));
    previous = resources.add(new PreviousKey(budget));
  }

  /** Returns the budget that a merge takes beside its inputs, for rows up to {@code widest}. */
  public static long bytesNeeded(int inputs, int widest) {
    return WindowedTree.heapBytes(inputs) + Gather.BYTES + PreviousKey.bytesNeeded(widest);
  }

  @Override
  public @Nullable Batch next() {
    if (!gather.hasPicks()) {
      Batch batch = nextOrPicks();
      if (batch == null || batch.picks == null) {
        return batch;
      }
      gather.start(batch.size(), rhythm.hasStretches());
    }
    gathered = true;
    return gather.next();
  }

  @Override
  public @Nullable Batch nextOrPicks() {
    gathered = gather.hasPicks();
    if (gathered) {
      return gather.next();
    }
    if (!started) {
      start();
    } else if (nextRow != NONE) {
      resume();
    }
    Batch batch = tree.isEmpty() ? null : rhythm.hasLongStretches() ? lend() : pick();
    counter.flush();
    return batch;
  }

  private void start() {
    for (int leaf = 0; leaf < inputs.size(); leaf++) {
      if (advance(leaf)) {
        int from = batches[leaf].from;
        int to = Math.min(ends[leaf], from + WindowedTree.FIRST_WINDOW_ROWS);
        tree.fill(leaf, batches[leaf], from, to);
      } else {
        tree.leaveEmpty(leaf);
      }
    }
    tree.start();
    previous.clear();
    nextRow = NONE;
    started = true;
  }

  /** Takes an input's next batch, and returns whether it had one. */
  private boolean advance(int leaf) {
    Batch batch = inputs.get(leaf).next();
    if (batch != null) {
      batches[leaf] = batch;
      ends[leaf] = batch.to;
    }
    return batch != null;
  }

  /** Gives the tree a successor for the winner. */
  private void resume() {
    int leaf = tree.winner();
    int row = nextRow;
    nextRow = NONE;
    if (row == ends[leaf]) {
      previous.keep();
      if (!advance(leaf)) {
        tree.dropWinner();
        return;
      }
      row = batches[leaf].from;
    }
    int to = rhythm.hasLongStretches() ? row + 1 : ends[leaf];
    long bar = lender == NONE ? WindowedTree.NO_BAR : tree.barFor(leaf);
    counter.addMatches(tree.resume(batches[leaf], row, to, bar) ? 1 : 0);
  }

  private Batch pick() {
    Batch rows = picks.rows;
    rows.from = 0;
    if (rhythm.hasStretches()) {
      rows.to = tree.pickStretches();
      rhythm.note(rows.to, tree.passes());
      counter.addMatches(rows.to - tree.passes() - (tree.isStalled() ? 1 : 0));
    } else {
      rows.to = tree.pick();
      sampleChanges(rows.to);
    }
    int first = picks.slots[0];
    int last = picks.slots[rows.to - 1];
    picks.firstSharedBytes =
        previous.sharedWith(picks.segment(first), rows, first, picks.entries[0]);
    previous.set(picks.segment(last), rows, last);
    nextRow = tree.isStalled() ? tree.rowAt(last) + 1 : NONE;
    lender = NONE;
    return rows;
  }

  private void sampleChanges(int count) {
    if (picks.slots[count - 1] - picks.slots[0] == count - 1 && count > SAMPLED_PICKS) {
      rhythm.note(count, 0);
      return;
    }
    int pairs = Math.min(count - 1, SAMPLED_PICKS);
    int changes = 0;
    for (int pick = 0; pick < pairs; pick++) {
      changes += -Math.abs(picks.slots[pick + 1] - picks.slots[pick] - 1) >>> 31;
    }
    rhythm.note(pairs, changes);
  }

  /** Returns the winner and those of its batch that win right after it. */
  private Batch lend() {
    int leaf = tree.winner();
    Batch rows = batches[leaf];
    int from = tree.winnerRow();
    int end = ends[leaf];
    rows.setSharedBytes(from, previous.sharedWith(rows.segment, rows, from, tree.winnerEntry()));
    int to = from;
    // A row whose code ties with the runner-up's may win its pass, and the stretch then goes on.
    do {
      int first = to + 1;
      to = StretchSearch.end(rows, first, end, tree.barFor(leaf));
      counter.addMatches(to - first);
      if (to == end) {
        nextRow = end;
        break;
      }
      tree.resume(rows, to, to + 1, WindowedTree.NO_BAR);
    } while (tree.winner() == leaf);
    rhythm.note(to - from, to < end ? 1 : 0);
    previous.set(rows.segment, rows, to - 1);
    lender = leaf;
    rows.from = from;
    rows.to = to;
    return rows;
  }

  @Override
  public int inputOf(int row) {
    if (lender != NONE) {
      return inputs.get(lender).inputOf(row);
    }
    int pick = gathered ? gather.pickOf(row) : row;
    return inputs.get(tree.leafOf(picks.entries[pick])).inputOf(tree.rowAt(picks.slots[pick]));
  }

  @Override
  public boolean canSeek() {
    return inputs.stream().allMatch(BatchSource::canSeek);
  }

  @Override
  public void seek(byte[] key) {
    inputs.forEach(input -> input.seek(key));
    started = false;
    gather.start(0, false);
  }

  @Override
  public void close() {
    resources.close();
  }
}
