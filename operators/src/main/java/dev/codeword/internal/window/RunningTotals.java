package dev.codeword.internal.window;

import dev.codeword.internal.aggregate.Folds;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.stream.Scratch;
import dev.codeword.internal.vector.Formula;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Piece;
import dev.codeword.internal.vector.RowFormula;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Aggregates each partition's rows up to and including the current one. */
public final class RunningTotals implements Formula {
  private final Frame frame;
  private final int partitionColumns;
  private final Folds folds;
  private final RowFormula rows;
  private final Scratch saved;

  private boolean started;

  public RunningTotals(
      MemoryBudget budget, Frame frame, int partitionColumns, Folds folds, KeySchema results) {
    this.frame = frame;
    this.partitionColumns = partitionColumns;
    this.folds = folds;
    rows = new RowFormula(frame, results, this::put);
    saved = new Scratch(budget);
  }

  @Override
  public int compute(int from, Piece result) {
    return rows.compute(from, result);
  }

  private void put(KeyEncoder results) {
    int row = frame.position;
    if (!started || frame.sharedEnds()[row] < frame.bound(partitionColumns)[row]) {
      folds.resetFirst();
      started = true;
    }
    folds.addAll(frame, row, row + 1);
    if (!folds.hasSerial()) {
      folds.finish(0, results);
      return;
    }
    // A caller's aggregator need not survive giving its result.

    MemorySegment state = saved.roomFor(folds.serialBytes());
    folds.saveSerial(state, 0);
    folds.finish(0, results);
    folds.loadSerial(state, 0);
  }

  @Override
  public void close() {
    new Resources().addAll(List.of(folds, saved)).close();
  }
}
