package dev.codeword.internal.aggregate;

import dev.codeword.internal.column.Frames;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.KeyEncoder;
import dev.codeword.row.Aggregator;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;
import java.lang.foreign.MemorySegment;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs a caller's aggregator. */
public final class CallerFold extends Fold {
  private final Aggregator aggregator;
  private final Schema schema;
  private @Nullable Row view;

  public CallerFold(Aggregator aggregator, Schema schema) {
    this.aggregator = aggregator;
    this.schema = schema;
  }

  /** Refuses folds that are to run side by side, if two of them have one aggregator. */
  public static void requireOwnAggregators(List<Fold> folds) {
    Set<Aggregator> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Fold fold : folds) {
      if (fold instanceof CallerFold caller && !seen.add(caller.aggregator)) {
        throw new IllegalArgumentException(
            "one %s would aggregate several things at once; its supplier must return a new one each time"
                .formatted(caller.aggregator.getClass().getName()));
      }
    }
  }

  @Override
  int width() {
    return 0;
  }

  @Override
  void reset() {
    aggregator.reset();
  }

  @Override
  public boolean readsRows() {
    return true;
  }

  @Override
  void add(Vectors rows, int[] slots, int from, int to) {
    Frame frame = (Frame) rows;
    if (view == null) {
      view = Frames.row(schema, frame);
    }
    for (int row = from; row < to; row++) {
      frame.position = row;
      aggregator.add(view);
    }
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    aggregator.finish(result);
  }

  @Override
  public boolean isMergeable() {
    return aggregator instanceof Aggregator.Mergeable;
  }

  @Override
  int stateBytes(int slot) {
    return ((Aggregator.Mergeable) aggregator).stateBytes();
  }

  @Override
  void save(int slot, MemorySegment target, long offset) {
    ((Aggregator.Mergeable) aggregator).save(target, offset);
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    return ((Aggregator.Mergeable) aggregator).merge(state, offset);
  }
}
