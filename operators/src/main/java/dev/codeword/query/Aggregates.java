package dev.codeword.query;

import dev.codeword.internal.aggregate.CallerFold;
import dev.codeword.internal.aggregate.Fold;
import dev.codeword.internal.aggregate.Folds;
import dev.codeword.internal.plan.Demand;
import dev.codeword.key.Column;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Schema;
import java.util.List;
import java.util.stream.Stream;

/** Aggregates over the groups of some rows. */
record Aggregates(Schema input, List<String> by, List<Aggregate> list) {
  /** Returns the results' columns, or refuses an input that the aggregates cannot read. */
  List<Column> results() {
    return list.stream().map(aggregate -> aggregate.result(input)).toList();
  }

  /** Returns the columns, other than grouping columns, whose distinct values are counted. */
  List<String> distinctColumns() {
    return list.stream()
        .flatMap(aggregate -> Stream.ofNullable(aggregate.distinctColumn))
        .filter(column -> !by.contains(column))
        .distinct()
        .toList();
  }

  void requireOrderForDistinct() {
    for (String column : distinctColumns()) {
      Columns.requirePrefix(
          "count distinct '" + column + "' by " + by + " without an order on",
          input,
          Columns.concat(by, List.of(column)));
    }
  }

  /** Returns those that need no order, and so can be computed before a sort. */
  Aggregates early() {
    return new Aggregates(input, by, list.stream().filter(a -> a.distinctColumn == null).toList());
  }

  /** Returns new folds, which take memory only once they are given rows. */
  List<Fold> folds(MemoryBudget budget) {
    return list.stream().map(aggregate -> aggregate.fold(budget, input, by.size())).toList();
  }

  boolean areMergeable() {
    return samples().stream().allMatch(Fold::isMergeable);
  }

  /** Returns whether any is a caller's, which may read a column by its place. */
  boolean readRows() {
    return samples().stream().anyMatch(Fold::readsRows);
  }

  /** Returns the bytes of a group's record. */
  int width() {
    return Folds.widthOf(samples());
  }

  /** Returns what the folds take side by side, beside their records; or refuses them. */
  Demand demand() {
    List<Fold> folds = samples();
    CallerFold.requireOwnAggregators(folds);
    return Demand.beyondFloor(folds.stream().mapToLong(Fold::bytesNeeded).sum());
  }

  private List<Fold> samples() {
    return folds(MemoryBudget.of(1));
  }
}
