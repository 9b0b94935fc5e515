package dev.codeword.internal.aggregate;

import dev.codeword.internal.batch.ArrayRows;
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
import org.jspecify.annotations.Nullable;

/**
 * Aggregates each partition's rows up to and including the current one: a column at a time if the
 * aggregates can do that, and else by way of one record, which always has the last partition.
 */
public final class RunningTotals implements Formula {
  private final Frame frame;
  private final int partitionColumns;
  private final Folds folds;
  private final @Nullable Totals totals;
  private final Partitions partitions;
  private final RowFormula rows;
  private final Scratch saved;

  private boolean started;

  public RunningTotals(
      MemoryBudget budget,
      Frame frame,
      int partitionColumns,
      List<Fold> aggregates,
      KeySchema results) {
    this.frame = frame;
    this.partitionColumns = partitionColumns;
    folds = new Folds(budget, aggregates);
    totals = Totals.of(aggregates, results);
    partitions = new Partitions(frame.lanes());
    rows = new RowFormula(frame, results, this::put);
    saved = new Scratch(budget);
  }

  @Override
  public int compute(int from, Piece result) {
    if (!started) {
      folds.resetFirst();
      started = true;
    }
    return from == 0 && tryColumns(result) ? frame.size() : rows.compute(from, result);
  }

  private boolean tryColumns(Piece result) {
    if (totals == null) {
      return false;
    }
    int lastHead = partitions.find(frame.sharedEnds(), frame.bound(partitionColumns), frame.size());
    ArrayRows encoded = totals.compute(frame, partitions);
    if (encoded == null) {
      return false;
    }
    result.set(encoded.bytes(), encoded.starts(), encoded.ends());
    if (lastHead >= 0) {
      folds.resetFirst();
    }
    folds.addAll(frame, Math.max(0, lastHead), frame.size());
    return true;
  }

  private void put(KeyEncoder results) {
    int row = frame.position;
    if (frame.sharedEnds()[row] < frame.bound(partitionColumns)[row]) {
      folds.resetFirst();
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
