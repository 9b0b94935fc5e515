package dev.codeword.query;

import dev.codeword.internal.aggregate.Fold;
import dev.codeword.internal.aggregate.Grouping;
import dev.codeword.internal.aggregate.Regrouping;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.order.LotSorter;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.plan.Plan;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Schema;
import java.util.List;
import java.util.function.Function;

/**
 * The grouping of a sorted stream, as an operator of its own or as a part of another.
 *
 * @param readsStates see {@link Grouping}
 */
record GroupStep(
    Schema from,
    Schema to,
    Demand demand,
    Function<MemoryBudget, List<Fold>> folds,
    boolean readsStates) {

  static GroupStep of(Aggregates aggregates) {
    return of(aggregates, aggregates::folds);
  }

  /** Returns the step in which other folds give the aggregates' results. */
  static GroupStep of(Aggregates aggregates, Function<MemoryBudget, List<Fold>> folds) {
    Schema from = aggregates.input();
    Demand own = Grouping.demand(aggregates.width(), aggregates.list().size());
    return new GroupStep(
        from,
        resultOf(from, aggregates),
        aggregates.demand().plus(own).plus(Demand.frames(from)),
        folds,
        false);
  }

  /** Returns the step that finishes the states of the early aggregates, and computes the others. */
  static GroupStep ofStates(Schema states, Aggregates all) {
    int count = all.list().size();
    Demand own = Grouping.demand(all.early().width() + Long.BYTES * count, count);
    return new GroupStep(
        states,
        resultOf(states, all),
        all.early().demand().plus(own).plus(Demand.frames(states)),
        budget ->
            all.list().stream()
                .map(
                    a ->
                        a.fold(
                            budget,
                            a.distinctColumn == null ? all.input() : states,
                            all.by().size()))
                .toList(),
        true);
  }

  private static Schema resultOf(Schema sorted, Aggregates aggregates) {
    return Schema.of(
        sorted.key().prefix(aggregates.by().size()), KeySchema.of(aggregates.results()));
  }

  Plan after(Plan input, String label) {
    return input.then(label, to, demand, this::open);
  }

  /** Opens this step for one sorted stream after another, within an operator that demands it. */
  LotSorter within(Execution execution) {
    return new Regrouping(execution.part(demand), this::open);
  }

  private Grouping open(Execution execution, BatchSource rows) {
    return new Grouping(execution, rows, from, to, folds.apply(execution.budget()), readsStates);
  }
}
