package dev.codeword.internal.aggregate;

import dev.codeword.internal.column.Constant;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.vector.Block;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.KeyEncoder;
import java.lang.foreign.MemorySegment;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One aggregate for each of some values of a column; rows with other values count for none. If that
 * is a key column, a row whose code lies behind it goes where the row before went.
 */
public final class Pivot extends Fold {
  private final int column;
  private final List<Constant> values;
  private final Fold[] cells;

  /** The indexes of the values, in the values' order. */
  private final int[] ascending;

  public Pivot(int column, List<Constant> values, List<Fold> cells) {
    this.column = column;
    this.values = values;
    this.cells = cells.toArray(new Fold[0]);
    ascending =
        IntStream.range(0, values.size())
            .boxed()
            .sorted(Comparator.comparing(values::get))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  @Override
  int width() {
    return Folds.widthOf(List.of(cells));
  }

  @Override
  void bind(Block block, int offset) {
    for (int i = 0; i < cells.length; i++) {
      cells[i].bind(block, offset + i * cells[i].width());
    }
  }

  @Override
  void reset() {
    for (Fold cell : cells) {
      cell.reset();
    }
  }

  /** A payload column is held against the codes too, which only works within one row. */
  @Override
  public boolean readsRows() {
    return true;
  }

  @Override
  void add(Vectors rows, int[] slots, int from, int to) {
    int[] starts = rows.starts(column);
    int[] ends = rows.ends(column);
    int[] sharedEnds = rows.sharedEnds();
    for (int first = from, end; first < to; first = end) {
      end = first + 1;
      while (end < to && sharedEnds[end] >= ends[end]) {
        end++;
      }
      int cell = cellOf(rows.segment(column), starts[first]);
      if (cell >= 0) {
        cells[cell].add(rows, slots, first, end);
      }
    }
  }

  private int cellOf(MemorySegment segment, long offset) {
    int low = 0;
    int high = ascending.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      Constant value = values.get(ascending[middle]);
      int order = value.order(segment, offset, value.sharedBytes(segment, offset, 0));
      if (order == 0) {
        return ascending[middle];
      } else if (order < 0) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return -1;
  }

  @Override
  void finish(int slot, KeyEncoder result) {
    for (Fold cell : cells) {
      cell.finish(slot, result);
    }
  }

  @Override
  public boolean isMergeable() {
    return false;
  }

  @Override
  int merge(int slot, MemorySegment state, long offset) {
    throw new AssertionError("no sort pivots");
  }

  @Override
  public void close() {
    new Resources().addAll(List.of(cells)).close();
  }
}
