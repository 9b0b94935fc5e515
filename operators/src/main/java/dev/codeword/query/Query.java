package dev.codeword.query;

import static java.util.Objects.requireNonNull;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.plan.Plan;
import dev.codeword.internal.unary.Binding;
import dev.codeword.internal.window.Ranking;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A plan of relational operators, whose rows are sorted on the key of its {@link #schema}.
 *
 * {@snippet :
 * orders.sort("customer")
 *     .mergeJoin(customers.sort("id"), Join.inner().on("customer", "id"))
 *     .sortGroupBy(List.of("country"), Aggregate.sum("price").as("revenue"))
 *     .top(10, Order.desc("revenue"))
 *     .forEach(budget, row -> System.out.println(row));
 * }
 *
 * <p>A query is immutable: each method returns another, and nothing is read until one is
 * {@linkplain #open opened}. Only methods that say so sort. A plan that cannot work throws {@link
 * IllegalArgumentException}, naming the columns, from the method that would build it.
 *
 * <p>A {@link Row} or {@link KeyEncoder} that is passed to your code is valid only during the call,
 * and what your code throws comes out of the cursor. Below an exchange, and in a plan more than 400
 * operators deep, it runs on other threads.
 */
public final class Query {

  private final Step step;

  private Query(Step step) {
    this.step = step;
  }

  private Query(Plan source) {
    this(Step.source(source));
  }

  /** Reads a cursor that has not stepped yet. Opening takes it over, so that works only once. */
  public static Query from(Cursor sorted, Schema schema) {
    return new Query(Sources.of(sorted, requireNonNull(schema)));
  }

  /** Reads a new cursor, such as a run's {@code scan()}, for each use of this query. */
  public static Query from(Supplier<Cursor> sorted, Schema schema) {
    return new Query(Sources.of(requireNonNull(sorted), requireNonNull(schema)));
  }

  /** Reads cursors whose payloads are any bytes, as a bytes column named {@code payload}. */
  public static Query from(Supplier<Cursor> sorted, KeySchema key, String payload) {
    return new Query(Sources.withRawPayload(requireNonNull(sorted), key, payload));
  }

  /** Reads items in no order, anew for each use; {@code encoder} puts each column of one. */
  public static <T> Query of(
      KeySchema columns, Iterable<T> items, BiConsumer<? super T, KeyEncoder> encoder) {
    return new Query(Sources.iterated(columns, requireNonNull(items), requireNonNull(encoder)));
  }

  /**
   * Reads rows in no order: {@code nextRow} puts each column and returns true, or ends them. All
   * uses in the queries that are opened together get the same rows. The next opening asks again.
   */
  public static Query generate(KeySchema columns, Predicate<KeyEncoder> nextRow) {
    requireNonNull(nextRow, "nextRow");
    return new Query(Sources.generated(columns, nextRow));
  }

  /** Keeps the rows that pass a test, which may read any column. */
  public Query filter(Predicate<Row> test) {
    requireNonNull(test, "test");
    return passing(_ -> true, (input, _) -> Filters.ofRows(input, test));
  }

  /**
   * Keeps the rows that pass a test over batches. {@code binder} takes its {@link Handles} and
   * returns the test. It is called now, and anew for each run.
   */
  public Query filterBatches(Function<Handles, BatchPredicate> binder) {
    Binding taken = Handles.takenBy(binder, schema(), null);
    return passing(taken.names()::contains, (input, _) -> Filters.ofBatches(input, binder, taken));
  }

  /**
   * Keeps the rows whose key columns lie in all these ranges. Straight after {@link #from} a cursor
   * that can seek, it seeks over the others, even if earlier key columns have no range.
   */
  public Query within(Range... ranges) {
    List<Range> all = List.of(ranges);
    return passing(inKey()::contains, (input, _) -> Filters.within(input, all));
  }

  /** Keeps these columns. The key ends before its first column that is dropped, and comes first. */
  public Query select(String... columns) {
    List<String> names = List.of(columns);
    return passing(_ -> false, (input, needed) -> Projections.select(input, names, needed));
  }

  /** Adds a column, for which {@code formula} puts one value for each row. */
  public Query with(Column column, BiConsumer<Row, KeyEncoder> formula) {
    requireNonNull(formula, "formula");
    return passing(_ -> true, (input, needed) -> Projections.with(input, column, formula, needed));
  }

  /**
   * Adds a column that is computed over batches. {@code binder} takes its {@link Handles}, one of
   * them for the new column, and returns the code that fills that one for a number of rows. It is
   * called now, and anew for each run, so the code may keep state: it sees each row once, in order.
   * If no later step reads the column, it is not computed.
   */
  public Query withBatches(Column column, Function<Handles, IntConsumer> binder) {
    Binding taken = Handles.takenBy(binder, schema(), requireNonNull(column));
    return adding(
        column.name(),
        taken.names(),
        (input, needed) -> Projections.compute(input, column, binder, taken, needed));
  }

  /** Gives a column another name. */
  public Query rename(String column, String newName) {
    return new Query(
        step.then(
            needed -> name -> needed.test(name.equals(column) ? newName : name),
            (input, needed) -> Projections.rename(input, column, newName, needed)));
  }

  /** Keeps the first rows, and reads no further. */
  public Query limit(long rows) {
    return limit(rows, 0);
  }

  /** Skips {@code offset} rows, keeps the next, and reads no further. */
  public Query limit(long rows, long offset) {
    return passing(_ -> false, (input, _) -> Sorts.limit(input, rows, offset));
  }

  /**
   * Gives each row as often as an integer column says, and drops that column. A count that is null
   * or negative throws {@link IllegalArgumentException}.
   */
  public Query expand(String count) {
    return passing(count::equals, (input, needed) -> Projections.expand(input, count, needed));
  }

  /** Sorts on these columns, each ascending with nulls last, as {@link #sort(Order...)} does. */
  public Query sort(String... columns) {
    return sort(Sorts.ascending(List.of(columns)).toArray(new Order[0]));
  }

  /**
   * Sorts stably, and makes these columns the key. If the rows are sorted on the first of them
   * already, this is a segmented sort; if on all, it only shortens the key. If they form runs in
   * the new order, as from (a, b) to (b, a), those are merged.
   */
  public Query sort(Order... orders) {
    List<Order> key = List.of(orders);
    return passing(Order.reads(key), (input, needed) -> Sorts.sort(input, key, needed));
  }

  /** Gives the rows of {@code sort(orders).limit(k)} without sorting all. */
  public Query top(long k, Order... orders) {
    List<Order> key = List.of(orders);
    return passing(Order.reads(key), (input, needed) -> Sorts.top(input, k, key, needed));
  }

  /** Removes duplicates from rows that are sorted on all their columns. */
  public Query distinct() {
    return passing(_ -> true, (input, _) -> Sorts.distinct(input));
  }

  /** Keeps these columns, or all if none is named, in a sort that removes duplicates early. */
  public Query sortDistinct(String... columns) {
    List<String> names = columns.length > 0 ? List.of(columns) : Columns.names(schema().columns());
    boolean stated = columns.length > 0;
    return reading(
        names::contains,
        input -> {
          Plan distinct = SortGroupings.sortDistinct(input, names);
          return stated ? distinct.listed(names, true) : distinct;
        });
  }

  /**
   * Gives a row for each group of a key prefix; with no columns, exactly one. A column whose
   * distinct values are counted must be the next in the key.
   */
  public Query groupBy(List<String> columns, Aggregate... aggregates) {
    List<String> by = List.copyOf(columns);
    List<Aggregate> all = List.of(aggregates);
    return reading(Groupings.reads(by, all), input -> Groupings.groupBy(input, by, all));
  }

  /**
   * Groups on any columns, ascending. While the groups fit memory, each row is absorbed into its
   * own, and only groups are sorted. One column's distinct values can be counted. With an
   * aggregator that is not mergeable, all rows are sorted first.
   */
  public Query sortGroupBy(List<String> columns, Aggregate... aggregates) {
    List<String> by = List.copyOf(columns);
    List<Aggregate> all = List.of(aggregates);
    return reading(Groupings.reads(by, all), input -> SortGroupings.sortGroupBy(input, by, all));
  }

  /**
   * Groups on a key prefix, with a column for each of {@code values} that is named after it and
   * aggregates the rows whose {@code column} has it. A value is one that {@link KeyEncoder#put}
   * takes.
   */
  public Query pivot(
      List<String> groupBy,
      String column,
      List<? extends @Nullable Object> values,
      Aggregate aggregate) {
    List<String> by = List.copyOf(groupBy);
    Cells cells = Cells.of(schema(), column, values);
    return reading(
        aggregate.reads.or(column::equals).or(by::contains),
        input -> Groupings.pivot(input, by, cells, aggregate));
  }

  /** Adds a column that counts from 1 within each partition of a key prefix. */
  public Query rowNumber(String name, String... partitionBy) {
    return rank(Ranking.Kind.ROW_NUMBER, name, List.of(partitionBy));
  }

  /** Adds SQL's rank within each partition of a key prefix, ordered by the rest of the key. */
  public Query rank(String name, String... partitionBy) {
    return rank(Ranking.Kind.RANK, name, List.of(partitionBy));
  }

  /** Does as {@link #rank}, without gaps after ties. */
  public Query denseRank(String name, String... partitionBy) {
    return rank(Ranking.Kind.DENSE_RANK, name, List.of(partitionBy));
  }

  private Query rank(Ranking.Kind kind, String name, List<String> by) {
    return adding(name, inKey(), (input, needed) -> Windows.rank(input, kind, name, by, needed));
  }

  /**
   * Adds the value that {@code column} has {@code rows} rows earlier in the partition of a key
   * prefix, or null if there is no such row.
   */
  public Query lag(String name, String column, long rows, String... partitionBy) {
    return shift(name, column, -Windows.distance(rows), List.of(partitionBy));
  }

  /** Does as {@link #lag}, with the value so many rows later. */
  public Query lead(String name, String column, long rows, String... partitionBy) {
    return shift(name, column, Windows.distance(rows), List.of(partitionBy));
  }

  private Query shift(String name, String column, long offset, List<String> by) {
    return adding(
        name,
        Columns.concat(by, List.of(column)),
        (input, needed) -> Windows.shift(input, name, column, offset, by, needed));
  }

  /**
   * Adds aggregates of the rows so far in each partition of a key prefix, the current one included,
   * as SQL's {@code ROWS UNBOUNDED PRECEDING} does. Your own aggregators must be mergeable.
   */
  public Query running(List<String> partitionBy, Aggregate... aggregates) {
    List<String> by = List.copyOf(partitionBy);
    List<Aggregate> all = List.of(aggregates);
    return passing(
        Groupings.reads(by, all), (input, needed) -> Windows.running(input, by, all, needed));
  }

  /** Joins on a prefix of both keys, in any join type. Groups may be larger than the budget. */
  public Query mergeJoin(Query right, Join join) {
    return new Query(Joins.step(step, right.step, join, Joins::merge));
  }

  /** Joins on any columns and keeps this query's order. The right rows must fit the budget. */
  public Query hashJoin(Query right, Join join) {
    return new Query(Joins.step(step, right.step, join, Joins::hash));
  }

  /**
   * Joins any columns with a key prefix of {@code index}, by seeking, and keeps this query's order.
   * The prefix may end with a {@linkplain Join#between range}. The index is a query {@link #from} a
   * cursor that can seek, with no operator but renames.
   */
  public Query lookupJoin(Query index, Join join) {
    return new Query(Joins.step(step, index.step, join, Joins::lookup));
  }

  /** Tests each pair of rows with the join's {@code where}, and keeps this query's order. */
  public Query nestedLoopsJoin(Query inner, Join join) {
    return new Query(Joins.step(step, inner.step, join, Joins::nestedLoops));
  }

  /**
   * Gives each row of either input once. All set operations pair columns by position, keep this
   * query's names and take nulls as equal; all but {@link #unionAll} need every column in the key.
   * Inputs are refused if their keys have moved columns so that they pair otherwise than listed.
   */
  public Query union(Query other) {
    return set(SetOperation.UNION, other);
  }

  /** Gives all rows of both inputs, this query's first among equal keys. */
  public Query unionAll(Query other) {
    return set(SetOperation.UNION_ALL, other);
  }

  /** Gives each row that both inputs have, once. */
  public Query intersect(Query other) {
    return set(SetOperation.INTERSECT, other);
  }

  /** Gives each row as often as both inputs have it. */
  public Query intersectAll(Query other) {
    return set(SetOperation.INTERSECT_ALL, other);
  }

  /** Gives each row that only this query has, once. */
  public Query except(Query other) {
    return set(SetOperation.EXCEPT, other);
  }

  /** Gives each row as many more times as this query has it than the other. */
  public Query exceptAll(Query other) {
    return set(SetOperation.EXCEPT_ALL, other);
  }

  private Query set(SetOperation operation, Query other) {
    return new Query(
        Unions.byPlace(
            List.of(step, other.step),
            List.of(),
            in -> Unions.set(operation, in.get(0), in.get(1))));
  }

  /** Divides the rows into sorted partitions, as {@link #shuffle} does for several inputs. */
  public List<Query> split(Partitioning partitioning) {
    return shuffle(List.of(this), partitioning);
  }

  /** Runs each input on a thread of its own, and merges them as {@link #unionAll} would. */
  public static Query merge(List<Query> inputs) {
    return shuffle(inputs, Partitioning.single()).getFirst();
  }

  /**
   * Runs each input on a thread of its own, and divides the rows of all into sorted partitions.
   * Partitions that are opened together, in one plan or by {@link #openAll}, share one run of the
   * inputs, and may be read on any threads in any order. A partition that is used twice runs them
   * twice.
   */
  public static List<Query> shuffle(List<Query> inputs, Partitioning partitioning) {
    return Unions.shuffle(steps(inputs), partitioning).stream().map(Query::new).toList();
  }

  /** Returns the columns of the rows, and which of them they are sorted on. */
  public Schema schema() {
    return step.plan.schema();
  }

  /**
   * Returns the bytes in which these queries, opened together, finish whatever others take from the
   * budget meanwhile. That holds for rows of up to 16 KiB at every step, and leaves out the right
   * rows of hash joins.
   */
  public static long leastBudget(Query... queries) {
    return Plan.leastBytesOf(plans(List.of(queries)));
  }

  /** Opens this query with {@link QueryOptions#defaults}. */
  public Cursor open(MemoryBudget budget) {
    return open(budget, QueryOptions.defaults());
  }

  /**
   * Returns the rows with their codes; {@link Row#wrap(Cursor)} reads their columns. What is free
   * of the budget is divided among the operators. Closing the cursor frees all memory, files,
   * threads and input cursors.
   *
   * @throws dev.codeword.memory.BudgetExceededException if the budget is too small for the plan,
   *     whose inputs are then untouched
   */
  public Cursor open(MemoryBudget budget, QueryOptions options) {
    return openAll(budget, List.of(this), options).getFirst();
  }

  /** Opens queries together, dividing one budget among all. Close each of the cursors. */
  public static List<Cursor> openAll(
      MemoryBudget budget, List<Query> queries, QueryOptions options) {
    return Execution.open(plans(queries), budget, options.settings).stream()
        .map(Cursors::wrap)
        .toList();
  }

  /** Runs this query with {@link QueryOptions#defaults}, and passes each row to an action. */
  public void forEach(MemoryBudget budget, Consumer<Row> action) {
    forEach(budget, QueryOptions.defaults(), action);
  }

  /** Runs this query, and passes each row to an action. */
  public void forEach(MemoryBudget budget, QueryOptions options, Consumer<Row> action) {
    Row row = new Row(schema());
    try (Cursor rows = open(budget, options)) {
      while (rows.next()) {
        action.accept(row.wrap(rows));
      }
    }
  }

  /** Returns the plan: a line for each operator, above its indented inputs. The form may change. */
  @Override
  public String toString() {
    return plans(List.of(this)).getFirst().toString();
  }

  private List<String> inKey() {
    return Columns.names(schema().key());
  }

  /** Adds a step that reads some columns, and passes on those that later steps need. */
  private Query passing(Predicate<String> reads, Step.Unary planner) {
    return new Query(step.then(reads::or, planner));
  }

  /** Adds such a step for the sake of one new column, to be left out if nobody needs that. */
  private Query adding(String column, List<String> reads, Step.Unary planner) {
    return new Query(
        step.then(
            needed -> needed.test(column) ? needed.or(reads::contains) : needed,
            (input, needed) -> needed.test(column) ? planner.plan(input, needed) : input));
  }

  /** Adds a step that reads some columns, and makes all of its own. */
  private Query reading(Predicate<String> reads, UnaryOperator<Plan> planner) {
    return new Query(step.then(_ -> reads, (input, _) -> planner.apply(input)));
  }

  private static List<Step> steps(List<Query> queries) {
    return queries.stream().map(query -> query.step).toList();
  }

  private static List<Plan> plans(List<Query> queries) {
    return Step.narrowed(steps(queries));
  }
}
