package dev.codeword.internal.aggregate;

import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.codec.ColumnCodec;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.ColumnBatch;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeySchema;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The results of many groups or rows, computed and encoded a column at a time. */
final class Totals {
  private final Totalling[] folds;
  private final KeySchema columns;
  private final ColumnVector[] vectors;
  private final int[] scales;
  private ColumnBatch batch;

  private Totals(List<Fold> folds, KeySchema columns) {
    this.folds = folds.stream().map(Totalling.class::cast).toArray(Totalling[]::new);
    this.columns = columns;
    scales = new int[folds.size()];
    vectors =
        IntStream.range(0, folds.size()).mapToObj(this::newVector).toArray(ColumnVector[]::new);
    batch = ColumnBatch.of(vectors);
  }

  /** Returns the totals of folds that give these columns, or null unless all can total. */
  static @Nullable Totals of(List<Fold> folds, KeySchema columns) {
    return folds.stream().allMatch(Totalling.class::isInstance) ? new Totals(folds, columns) : null;
  }

  private ColumnVector newVector(int index) {
    return Frame.vectorOf(columns.column(index), scales[index]);
  }

  /** Returns each group's results as a row, or null if the groups must be taken one by one. */
  @Nullable ArrayRows compute(Vectors rows, Stretches groups) {
    reset(rows, groups.count);
    for (int i = 0; i < folds.length; i++) {
      if (!folds[i].tryTotals(rows, groups, vectors[i])) {
        return null;
      }
    }
    return ColumnCodec.encode(batch);
  }

  /** Does the same for the results up to each row. */
  @Nullable ArrayRows compute(Vectors rows, Partitions partitions) {
    reset(rows, rows.size());
    for (int i = 0; i < folds.length; i++) {
      if (!folds[i].tryRunning(rows, partitions, vectors[i])) {
        return null;
      }
    }
    return ColumnCodec.encode(batch);
  }

  private void reset(Vectors rows, int size) {
    for (int i = 0; i < folds.length; i++) {
      int scale = folds[i].scaleOf(rows);
      if (scale != scales[i]) {
        scales[i] = scale;
        vectors[i] = newVector(i);
        batch = ColumnBatch.of(vectors);
      }
    }
    batch.reset(size);
  }
}
