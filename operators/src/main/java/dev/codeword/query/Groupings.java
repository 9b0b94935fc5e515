package dev.codeword.query;

import dev.codeword.internal.aggregate.Absorber;
import dev.codeword.internal.aggregate.Fold;
import dev.codeword.internal.aggregate.Grouping;
import dev.codeword.internal.aggregate.Pivot;
import dev.codeword.internal.column.Fields;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.column.Projection;
import dev.codeword.internal.order.SegmentedSort;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Plan;
import dev.codeword.key.Column;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Plans grouping and duplicate removal, in a sorted stream or inside a sort, and pivoting. */
final class Groupings {
  /** Holds the state of a built-in aggregate, unless it has a long value or many digits apart. */
  private static final int STATE_BYTES = 96;

  private Groupings() {}

  /** Tells the columns that a grouping reads. */
  static Predicate<String> reads(List<String> by, List<Aggregate> aggregates) {
    return name -> by.contains(name) || aggregates.stream().anyMatch(a -> a.reads.test(name));
  }

  static Plan groupBy(Plan input, List<String> by, List<Aggregate> list) {
    Columns.requirePrefix("group by", input.schema(), by);
    Aggregates all = new Aggregates(input.schema(), by, list);
    List<Column> results = all.results();
    all.requireOrderForDistinct();
    return group(input, "group by " + by, by, results, demand(all), all::folds, false);
  }

  static Plan sortGroupBy(Plan input, List<String> by, List<Aggregate> list) {
    Schema schema = input.schema();
    Aggregates all = new Aggregates(schema, by, list);
    List<Column> results = all.results();
    List<String> distinct = all.distinctColumns();
    if (distinct.size() > 1) {
      throw new IllegalArgumentException(
          "cannot count the distinct values of %s in one sort; group once for each, and join"
              .formatted(distinct));
    }
    List<String> key = Columns.concat(by, distinct);
    if (Columns.isPrefix(schema, by) && Columns.isPrefix(schema, key)) {
      Plan groups = groupBy(input, by, list);
      return Sorts.sort(groups, Sorts.ascending(by), _ -> true)
          .listed(groups.listing().names(), true);
    } else if (!all.early().areMergeable()) {
      return groupBy(Sorts.sort(input, Sorts.ascending(key), reads(by, list)), by, list);
    }
    Plan states = absorb(input, key, all.early().list());
    Schema rows = states.inputs().getFirst().schema();
    Aggregates early = new Aggregates(rows, by, all.early().list());
    return group(
        states,
        "finish groups by " + by,
        by,
        results,
        early.demand().plus(Grouping.demand(early.width() + Long.BYTES * list.size(), list.size())),
        budget ->
            list.stream()
                .map(
                    a ->
                        a.fold(
                            budget, a.distinctColumn == null ? rows : states.schema(), by.size()))
                .toList(),
        true);
  }

  static Plan sortDistinct(Plan input, List<String> names) {
    List<Order> order = Sorts.ascending(names);
    if (!Columns.isPrefix(input.schema(), names)) {
      return absorb(input, names, List.of());
    }
    Plan distinct = Sorts.distinct(Projections.select(input, names, _ -> true));
    return Sorts.sort(distinct, order, _ -> true)
        .listed(input.listing().names(), input.listing().includesKey());
  }

  /** Plans the groups of some columns in order, each with the aggregates' states as its payload. */
  private static Plan absorb(Plan unconverted, List<String> columns, List<Aggregate> list) {
    Plan input = withAscending(unconverted, columns, reads(columns, list));
    Schema schema = input.schema();
    List<Pick> key = Sorts.key(schema, Sorts.ascending(columns));
    int presorted = Sorts.presorted(schema, key);
    Aggregates adding = new Aggregates(schema, columns, list);
    // A row may have each aggregate's state besides, which a sort holds four times.
    long stateBytes = (long) STATE_BYTES * list.size();
    Demand sort = Demand.SORT.plus(Demand.beyondFloor(4 * stateBytes));
    Demand table =
        Absorber.demand(stateBytes)
            .plus(new Aggregates(schema, columns, Columns.concat(list, list)).demand());
    return input.then(
        Sorts.label(
            list.isEmpty() ? "sort distinct" : "sort aggregating " + list, schema, presorted),
        Schema.of(KeySchema.of(Pick.targets(key))),
        sort.plus(table).plus(Demand.frames(schema)),
        (run, rows) -> {
          Absorber absorber =
              new Absorber(
                  run, sort, table, schema, key, adding::folds, presorted == 0 ? rows : null);
          return presorted == 0
              ? absorber.wholeInput(rows)
              : new SegmentedSort(rows, Fields.prefix(schema, presorted), absorber, null);
        });
  }

  /** Converts those of some columns that are not ascending with nulls last. */
  private static Plan withAscending(Plan input, List<String> columns, Predicate<String> needed) {
    Schema schema = input.schema();
    List<Pick> key = Sorts.key(schema, Sorts.ascending(columns));
    if (key.stream().allMatch(pick -> pick.copies(schema))) {
      return input;
    }
    // The other columns keep their places, since a caller's aggregator may read them by index.
    List<Pick> all = new ArrayList<>(Pick.range(schema, 0, schema.columns().size()));
    key.forEach(pick -> all.set(pick.source(), pick));
    int sorted = Sorts.presorted(schema, key);
    List<Pick> rest = Columns.only(needed, all.subList(sorted, all.size()));
    return Projections.project(input, new Projection(schema, all.subList(0, sorted), rest, sorted));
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
    return group(
        input,
        "pivot " + cells.column() + " by " + by,
        by,
        all.results(),
        demand(all),
        budget -> List.of(new Pivot(column, cells.values(), all.folds(budget))),
        false);
  }

  private static Demand demand(Aggregates aggregates) {
    return aggregates.demand().plus(Grouping.demand(aggregates.width(), aggregates.list().size()));
  }

  private static Plan group(
      Plan input,
      String label,
      List<String> by,
      List<Column> results,
      Demand demand,
      Function<MemoryBudget, List<Fold>> folds,
      boolean readsStates) {
    Schema from = input.schema();
    Schema to = Schema.of(from.key().prefix(by.size()), KeySchema.of(results));
    return input
        .then(
            label,
            to,
            demand.plus(Demand.frames(from)),
            (run, rows) ->
                new Grouping(run, rows, from, to, folds.apply(run.budget()), readsStates))
        .listed(Columns.concat(by, Columns.names(to.payload())), true);
  }
}
