package dev.codeword.examples.tpch;

import dev.codeword.key.Column;
import dev.codeword.key.ColumnVector;
import dev.codeword.query.Aggregate;
import dev.codeword.query.BatchPredicate;
import dev.codeword.query.Handles;
import dev.codeword.query.Join;
import dev.codeword.query.Query;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A join with grouping: the revenue of recent orders, by their priority. The filter and the
 * computed column work on batches, through handles, so the sorts carry just the columns that are
 * read later.
 */
final class RevenueByPriority {
  static final String SQL =
      """
      select o_orderpriority, count(*), sum(l_extendedprice * (1 - l_discount))
      from lineitem join orders on l_orderkey = o_orderkey
      where o_orderdate >= date '1995-01-01'
      group by o_orderpriority order by o_orderpriority
      """;

  private static final long SINCE = LocalDate.of(1995, 1, 1).toEpochDay();

  private RevenueByPriority() {}

  static Query plan(Tpch tables) {
    Query orders = tables.orders().filterBatches(RevenueByPriority::recent).sort("o_orderkey");
    return tables
        .lineitem()
        .withBatches(Column.decimal("revenue"), RevenueByPriority::revenue)
        .sort("l_orderkey")
        .mergeJoin(orders, Join.inner().on("l_orderkey", "o_orderkey"))
        .sortGroupBy(List.of("o_orderpriority"), Aggregate.count(), Aggregate.sum("revenue"));
  }

  private static BatchPredicate recent(Handles columns) {
    ColumnVector date = columns.of("o_orderdate");
    return (rows, keep) -> {
      long[] days = date.longs();
      for (int row = 0; row < rows; row++) {
        keep[row] = days[row] >= SINCE;
      }
    };
  }

  private static IntConsumer revenue(Handles columns) {
    ColumnVector price = columns.ofDecimals("l_extendedprice", 2);
    ColumnVector discount = columns.ofDecimals("l_discount", 2);
    ColumnVector revenue = columns.ofDecimals("revenue", 4);
    return rows -> {
      long[] cents = price.longs();
      long[] percent = discount.longs();
      long[] result = revenue.longs();
      for (int row = 0; row < rows; row++) {
        result[row] = cents[row] * (100 - percent[row]);
      }
    };
  }
}
