package dev.codeword.query;

import dev.codeword.internal.aggregate.Absorber;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Fields;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.column.Projection;
import dev.codeword.internal.order.LotSorter;
import dev.codeword.internal.order.SegmentedSort;
import dev.codeword.internal.order.ShortSegments;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.plan.Plan;
import dev.codeword.internal.resource.Resources;
import dev.codeword.key.KeySchema;
import dev.codeword.row.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Plans grouping and duplicate removal inside a sort. */
final class SortGroupings {

  /** Holds the state of a built-in aggregate, unless it has a long value or many digits apart. */
  private static final int STATE_BYTES = 96;

  private final Plan input;
  private final Schema schema;
  private final List<Pick> key;
  private final int presorted;
  private final Aggregates all;

  /** Sorted groups, each with the states of the early aggregates as its payload. */
  private final Schema states;

  /** Null if there is nothing to finish. */
  private final @Nullable GroupStep finish;

  private final Demand sort;
  private final Demand table;

  /** The key is the grouping columns, and any whose distinct values are counted. */
  private SortGroupings(Plan rows, List<String> columns, List<String> by, List<Aggregate> list) {
    input = withAscending(rows, columns, Groupings.reads(columns, list));
    schema = input.schema();
    key = Sorts.key(schema, Sorts.ascending(columns));
    presorted = Sorts.presorted(schema, key);
    all = new Aggregates(schema, by, list);
    states = Schema.of(KeySchema.of(Pick.targets(key)));
    finish = list.isEmpty() ? null : GroupStep.ofStates(states, all);
    List<Aggregate> early = all.early().list();
    // A row may have each aggregate's state besides, which a sort holds four times.
    long stateBytes = (long) STATE_BYTES * early.size();
    sort = Demand.SORT.plus(Demand.beyondFloor(4 * stateBytes));
    table =
        Absorber.demand(stateBytes)
            .plus(new Aggregates(schema, by, Columns.concat(early, early)).demand());
  }

  static Plan sortGroupBy(Plan input, List<String> by, List<Aggregate> list) {
    Schema schema = input.schema();
    Aggregates all = new Aggregates(schema, by, list);
    var _ = all.results();
    List<String> distinct = all.distinctColumns();
    if (distinct.size() > 1) {
      throw new IllegalArgumentException(
          "cannot count the distinct values of %s in one sort; group once for each, and join"
              .formatted(distinct));
    }
    List<String> key = Columns.concat(by, distinct);
    if (Columns.isPrefix(schema, by) && Columns.isPrefix(schema, key)) {
      Plan groups = Groupings.groupBy(input, by, list);
      return Sorts.sort(groups, Sorts.ascending(by), _ -> true)
          .listed(groups.listing().names(), true);
    } else if (!all.early().areMergeable()) {
      Plan sorted = Sorts.sort(input, Sorts.ascending(key), Groupings.reads(by, list));
      return Groupings.groupBy(sorted, by, list);
    }
    return Groupings.listed(new SortGroupings(input, key, by, list).plan(), by);
  }

  static Plan sortDistinct(Plan input, List<String> names) {
    List<Order> order = Sorts.ascending(names);
    if (!Columns.isPrefix(input.schema(), names)) {
      return new SortGroupings(input, names, names, List.of()).plan();
    }
    Plan distinct = Sorts.distinct(Projections.select(input, names, _ -> true));
    return Sorts.sort(distinct, order, _ -> true)
        .listed(input.listing().names(), input.listing().includesKey());
  }

  private Plan plan() {
    List<Aggregate> early = all.early().list();
    String label =
        Sorts.label(
            early.isEmpty() ? "sort distinct" : "sort aggregating " + early, schema, presorted);
    Demand demand = sort.plus(table).plus(Demand.frames(schema));
    if (presorted > 0) {
      return segmented(label, demand);
    }
    Plan groups =
        input.then(label, states, demand, (run, rows) -> absorber(run, rows).wholeInput(rows));
    return finish == null ? groups : finish.after(groups, "finish groups by " + all.by());
  }

  private Absorber absorber(Execution run, @Nullable BatchSource whole) {
    return new Absorber(run, sort, table, schema, key, all.early()::folds, whole);
  }

  /** Short segments have too few rows to absorb, and are quicker sorted and then grouped. */
  private Plan segmented(String label, Demand absorbing) {
    Projection sorted = Sorts.rekey(schema, key, Groupings.reads(all.by(), all.list()), presorted);
    GroupStep ofShort =
        all.early().readRows()
            ? null
            : GroupStep.of(new Aggregates(sorted.to(), all.by(), all.list()));
    Demand demand = finish == null ? absorbing : absorbing.plus(finish.demand());
    if (ofShort != null) {
      Demand sorting = ShortSegments.buffers(sorted).plus(Demand.frames(schema));
      demand = demand.plus(sorting.plus(ofShort.demand()).optional());
    }
    return input.then(
        label,
        finish == null ? states : finish.to(),
        demand,
        (run, rows) -> {
          var groups = new SegmentedSort(rows, Fields.prefix(schema, presorted), ofLots(run));
          return ofShort == null || !run.isSecured()
              ? groups
              : groups.with(new ShortSegments(run, sorted), ofShort.within(run));
        });
  }

  private LotSorter ofLots(Execution run) {
    Resources opened = new Resources();
    Absorber absorber = opened.add(absorber(run, null));
    return finish == null
        ? absorber
        : absorber.then(opened.closeIfThrows(() -> finish.within(run)));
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
}
