package dev.codeword.query;

import dev.codeword.internal.collapse.Distinct;
import dev.codeword.internal.column.Fields;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.column.Projection;
import dev.codeword.internal.order.RowSorter;
import dev.codeword.internal.order.RunMerger;
import dev.codeword.internal.order.SegmentedSort;
import dev.codeword.internal.order.ShortSegments;
import dev.codeword.internal.order.TopK;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Plan;
import dev.codeword.internal.unary.Limit;
import dev.codeword.row.Schema;
import java.util.List;
import java.util.function.Predicate;

/** Plans sorts, each of which does no more than the order of its input leaves to do. */
final class Sorts {
  private Sorts() {}

  static List<Pick> key(Schema schema, List<Order> orders) {
    return orders.stream().map(order -> order.pick(schema)).toList();
  }

  static List<Order> ascending(List<String> names) {
    return names.stream().map(Order::asc).toList();
  }

  /** Returns how many leading columns of a new key the rows are sorted on already. */
  static int presorted(Schema schema, List<Pick> key) {
    return Math.min(schema.key().size(), Pick.leadingCopies(schema, key));
  }

  /**
   * Returns the fewest columns of the old key among whose groups each is in the new order, or 0 if
   * there are none. Without those columns, the new key is then what follows them in the old.
   */
  private static int runColumns(Schema schema, List<Pick> key, int presorted) {
    for (int columns = presorted + 1; columns < schema.key().size(); columns++) {
      int next = columns;
      boolean inOrder = true;
      for (Pick pick : key) {
        inOrder &= pick.source() < columns || (pick.source() == next++ && pick.copies(schema));
      }
      if (inOrder && next > columns && next <= schema.key().size()) {
        return columns;
      }
    }
    return 0;
  }

  static Plan sort(Plan input, List<Order> orders, Predicate<String> needed) {
    Schema from = input.schema();
    List<Pick> key = key(from, orders);
    int presorted = presorted(from, key);
    if (presorted == key.size()) {
      return relisted(input, Projections.project(input, rekey(from, key, needed, presorted)));
    }
    int runColumns = runColumns(from, key, presorted);
    Projection projection = rekey(from, key, needed, runColumns > 0 ? key.size() : 0);
    Demand buffers = Projections.buffers(projection);
    Projection ofShort = rekey(from, key, needed, presorted);
    Demand demand = Demand.SORT.plus(buffers).plus(Demand.frames(from));
    String method =
        runColumns > 0
            ? "sort merging the runs of " + Columns.names(from.key().prefix(runColumns))
            : "sort";
    Plan sorted =
        input.then(
            label(method, from, presorted),
            projection.to(),
            presorted == 0
                ? demand
                : demand.plus(ShortSegments.buffers(ofShort)).plus(Demand.frames(from)),
            (run, rows) -> {
              var sort =
                  new SegmentedSort(
                      rows,
                      Fields.prefix(from, presorted),
                      runColumns > 0
                          ? new RunMerger(run, buffers, projection, runColumns)
                          : new RowSorter(run, buffers, projection));
              return presorted == 0 ? sort : sort.with(new ShortSegments(run, ofShort));
            });
    return relisted(input, sorted);
  }

  static String label(String method, Schema input, int presorted) {
    return presorted == 0
        ? method
        : "segmented %s within %s".formatted(method, Columns.names(input.key().prefix(presorted)));
  }

  static Plan top(Plan input, long k, List<Order> orders, Predicate<String> needed) {
    Schema from = input.schema();
    List<Pick> key = key(from, orders);
    int presorted = presorted(from, key);
    if (k <= 0 || presorted == key.size()) {
      return limit(sort(input, orders, needed), k, 0);
    }
    Projection projection = rekey(from, key, needed, presorted);
    Demand buffers = TopK.BUFFERS.plus(Projections.buffers(projection));
    Plan top =
        input.then(
            label("top " + k, from, presorted),
            projection.to(),
            Demand.SORT.plus(buffers).plus(Demand.frames(from).times(2)),
            (run, rows) -> new Limit(new TopK(run, buffers, rows, projection, k), k, 0));
    return relisted(input, top);
  }

  static Plan limit(Plan input, long rows, long offset) {
    if (Math.min(rows, offset) < 0) {
      throw new IllegalArgumentException(
          "a number of rows cannot be negative: " + Math.min(rows, offset));
    }
    return input.then(
        "limit " + rows + (offset > 0 ? " offset " + offset : ""),
        input.schema(),
        Demand.NONE,
        (_, in) -> new Limit(in, rows, offset));
  }

  static Plan distinct(Plan input) {
    requireNoPayload("remove duplicates", input.schema());
    return input.then("distinct", input.schema(), Demand.NONE, (_, rows) -> new Distinct(rows));
  }

  /** Refuses to compare whole rows by their keys if the keys do not have all columns. */
  static void requireNoPayload(String action, Schema schema) {
    if (schema.payload().size() > 0) {
      throw new IllegalArgumentException(
          "cannot %s: the rows are not sorted on %s; sort on all columns, or select only %s"
              .formatted(action, Columns.names(schema.payload()), Columns.names(schema.key())));
    }
  }

  static Projection rekey(Schema from, List<Pick> key, Predicate<String> needed, int coded) {
    return new Projection(from, key, Columns.only(needed, Columns.allBut(from, 0, key)), coded);
  }

  /** A sort states the order of its key, and leaves the other columns as they were listed. */
  private static Plan relisted(Plan input, Plan sorted) {
    return sorted.listed(input.listing().names(), false);
  }
}
