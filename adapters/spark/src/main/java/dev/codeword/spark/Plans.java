package dev.codeword.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.RepartitionByExpression;
import org.apache.spark.sql.catalyst.plans.logical.RepartitionOperation;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import scala.Option;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Rewrites the plan of Spark's own sort, in which Spark has resolved and checked the keys. */
final class Plans {
  /** Rows of the key columns and then the payload, partitioned by ranges of {@code order}. */
  record Entries(LogicalPlan plan, List<SortOrder> order, Attribute payload) {}

  private Plans() {}

  /**
   * Puts Codeword's sort under Spark's. That one stays, so that the optimizer still knows that the
   * order matters, to a limit for instance; the planner drops it on seeing its input in order.
   *
   * <p>The optimizer rewrites the expressions of each node apart, after which the planner no longer
   * sees that they are the same. So keys are computed once, and all nodes order by plain columns.
   */
  static LogicalPlan withCodeword(
      LogicalPlan plan, TaskSort.Settings settings, Predicate<LogicalPlan> isCached) {
    if (!(plan instanceof Sort sort)) {
      LogicalPlan child = withCodeword(plan.children().head(), settings, isCached);
      return plan.withNewChildren(seq(List.of(child)));
    }
    List<NamedExpression> output = List.copyOf(list(sort.output()));
    List<NamedExpression> columns = new ArrayList<>(output);
    List<SortOrder> order = new ArrayList<>();
    for (SortOrder key : list(sort.order())) {
      order.add(key.child() instanceof Attribute ? key : addColumn(key, columns));
    }
    RowKeys.schemaOf(order);
    LogicalPlan rows = sort.child();
    if (columns.size() > output.size()) {
      rows = new Project(seq(columns), sort.global() ? unshuffled(rows, isCached) : rows);
    }
    LogicalPlan input = sort.global() ? byRange(order, rows) : rows;
    LogicalPlan sorted = new SortOperator.CodewordSort(seq(order), sort.global(), settings, input);
    return project(output, new Sort(seq(order), sort.global(), sorted, sort.hint()));
  }

  static Entries keysAndPayload(LogicalPlan plan, String payloadName) {
    if (!(plan instanceof Sort sort)) {
      return keysAndPayload(plan.children().head(), payloadName);
    }
    List<NamedExpression> columns = new ArrayList<>();
    List<SortOrder> order = new ArrayList<>();
    for (SortOrder key : list(sort.order())) {
      order.add(addColumn(key, columns));
    }
    Attribute payload = sort.output().find(column -> column.name().equals(payloadName)).get();
    columns.add(payload);
    return new Entries(byRange(order, project(columns, sort.child())), order, payload);
  }

  /** Adds a column that computes a key, and returns the same order of that column. */
  private static SortOrder addColumn(SortOrder key, List<NamedExpression> columns) {
    Alias alias =
        new Alias(
            key.child(),
            RowKeys.nameOf(key),
            NamedExpression.newExprId(),
            none(),
            Option.empty(),
            none());
    columns.add(alias);
    return new SortOrder(alias.toAttribute(), key.direction(), key.nullOrdering(), none());
  }

  private static LogicalPlan project(List<NamedExpression> columns, LogicalPlan rows) {
    return columns.equals(list(rows.output())) ? rows : new Project(seq(columns), rows);
  }

  /**
   * Drops shuffles that the next one undoes, which the optimizer does not do through a projection.
   * A cached one stays, since Spark finds its rows by the whole plan.
   */
  private static LogicalPlan unshuffled(LogicalPlan rows, Predicate<LogicalPlan> isCached) {
    boolean shuffles =
        rows instanceof RepartitionOperation || (rows instanceof Sort sort && sort.global());
    return shuffles && !isCached.test(rows) ? unshuffled(rows.children().head(), isCached) : rows;
  }

  private static LogicalPlan byRange(List<SortOrder> order, LogicalPlan rows) {
    return new RepartitionByExpression(
        seq(List.<Expression>copyOf(order)), rows, Option.empty(), Option.empty());
  }

  static Dataset<Row> dataset(org.apache.spark.sql.classic.SparkSession session, LogicalPlan plan) {
    return org.apache.spark.sql.classic.Dataset.ofRows(session, plan);
  }

  static <T> Seq<T> seq(List<T> list) {
    return CollectionConverters.asScala(list).toList();
  }

  static <T> List<T> list(Seq<T> seq) {
    return List.copyOf(CollectionConverters.asJava(seq));
  }

  static <T> Seq<T> none() {
    return seq(List.of());
  }
}
