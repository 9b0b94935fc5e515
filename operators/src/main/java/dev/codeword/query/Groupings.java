package dev.codeword.query;

import dev.codeword.internal.aggregate.Pivot;
import dev.codeword.internal.plan.Plan;
import dev.codeword.row.Schema;
import java.util.List;
import java.util.function.Predicate;

/** Plans grouping and pivoting in a sorted stream. */
final class Groupings {
  private Groupings() {}

  /** Tells the columns that a grouping reads. */
  static Predicate<String> reads(List<String> by, List<Aggregate> aggregates) {
    return name -> by.contains(name) || aggregates.stream().anyMatch(a -> a.reads.test(name));
  }

  static Plan groupBy(Plan input, List<String> by, List<Aggregate> list) {
    Columns.requirePrefix("group by", input.schema(), by);
    Aggregates all = new Aggregates(input.schema(), by, list);
    var _ = all.results();
    all.requireOrderForDistinct();
    return listed(GroupStep.of(all).after(input, "group by " + by), by);
  }

  static Plan pivot(Plan input, List<String> by, Cells cells, Aggregate aggregate) {
    Schema schema = input.schema();
    Columns.requirePrefix("pivot by", schema, by);
    if (aggregate.distinctColumn != null) {
      throw new IllegalArgumentException(
          "cannot pivot %s; group by %s and '%s' first, and pivot the sum of the counts"
              .formatted(aggregate, by, cells.column()));
    }
    Aggregates all = new Aggregates(schema, by, cells.names().stream().map(aggregate::as).toList());
    int column = schema.columns().indexOf(cells.column());
    GroupStep step =
        GroupStep.of(all, budget -> List.of(new Pivot(column, cells.values(), all.folds(budget))));
    return listed(step.after(input, "pivot " + cells.column() + " by " + by), by);
  }

  /** Lists the grouping columns, and then the results. */
  static Plan listed(Plan groups, List<String> by) {
    return groups.listed(Columns.concat(by, Columns.names(groups.schema().payload())), true);
  }
}
