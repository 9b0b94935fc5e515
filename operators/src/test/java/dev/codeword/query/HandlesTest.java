package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.row.Row;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Code over batches, and the columns that a plan carries for it. */
class HandlesTest extends QueryRig {
  private static final Query ROWS = numbers("a|bcd", 1000, i -> i, i -> i % 7, i -> -i, i -> 2 * i);

  HandlesTest() {
    budget = MemoryBudget.ofMebibytes(16);
  }

  private static BatchPredicate positive(Handles columns, String name) {
    ColumnVector values = columns.of(name);
    return (rows, keep) ->
        IntStream.range(0, rows).forEach(row -> keep[row] = values.longs()[row] > 0);
  }

  private static String line(Query query, String operator) {
    return query
        .toString()
        .lines()
        .filter(line -> line.strip().startsWith(operator))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aPlanCarriesOnlyTheColumnsThatLaterStepsRead() {
    Query sorted = ROWS.sort("c");
    Query sums =
        sorted.filterBatches(in -> positive(in, "b")).groupBy(List.of(), Aggregate.count());
    assertTrue(line(sums, "sort").endsWith("key (c int64) payload (b int64)"), sums::toString);
    assertEquals(List.of(Table.values(857)), rows(sums));

    Query opaque = sorted.filter(row -> row.getLong("b") > 0).groupBy(List.of(), Aggregate.count());
    assertTrue(line(opaque, "sort").endsWith("(a int64, b int64, d int64)"), opaque::toString);
    assertEquals(rows(sums), rows(opaque));
  }

  @Test
  void joinsAndExchangesCarryNoMore() {
    Query right = numbers("a|xy", 1000, i -> i, i -> i % 3, i -> i);
    Query joined = ROWS.mergeJoin(right, Join.inner("a")).rank("unread", "a");
    Query sums =
        Query.merge(joined.split(Partitioning.hash(2, "b"))).groupBy(List.of(), Aggregate.sum("x"));
    assertTrue(
        line(sums, "merge join").endsWith("(a int64) payload (b int64, x int64)"), sums::toString);
    assertTrue(line(sums, "exchange into one").endsWith("payload (x int64)"), sums::toString);
    assertFalse(sums.toString().contains("rank"), sums::toString);
    assertEquals(List.of(Table.values(999)), rows(sums));

    Query direct = joined.groupBy(List.of(), Aggregate.sum("x"));
    assertTrue(line(direct, "merge join").endsWith("key () payload (x int64)"), direct::toString);
    assertEquals(rows(sums), rows(direct));
  }

  @Test
  void queriesThatAreOpenedTogetherEachGetTheirColumns() {
    List<Query> parts = ROWS.split(Partitioning.range("a", 999));
    Query b = parts.get(0).groupBy(List.of(), Aggregate.max("b"));
    Query d = parts.get(1).select("d");
    List<Cursor> both = Query.openAll(budget, List.of(b, d), options);
    assertEquals(List.of(Table.values(6)), Table.read(b.schema(), both.get(0)).rows());
    assertEquals(List.of(Table.values(1998)), Table.read(d.schema(), both.get(1)).rows());
  }

  @Test
  void aComputedColumnHasFreshStateForEachRunAndUse() {
    Query totals =
        ROWS.withBatches(
            Column.decimal("total"),
            columns -> {
              ColumnVector d = columns.of("d");
              ColumnVector total = columns.ofDecimals("total", 2);
              long[] sum = {0};
              return rows ->
                  IntStream.range(0, rows)
                      .forEach(row -> total.longs()[row] = sum[0] += d.longs()[row]);
            });
    Query twice = totals.unionAll(totals).groupBy(List.of(), Aggregate.max("total"));
    for (int run = 0; run < 2; run++) {
      assertEquals(List.of(List.of(new BigDecimal(9990))), rows(twice));
    }
  }

  @Test
  void stringsOfAnyLengthGoInAndOut() {
    Query texts =
        ROWS.with(
            Column.text("t"),
            (row, t) -> t.put(row.getLong("b") == 0 ? null : "é".repeat((int) row.getLong("d"))));
    for (boolean encoded : new boolean[] {false, true}) {
      Query copied =
          texts.withBatches(
              Column.text("u"),
              columns -> {
                ColumnVector t = encoded ? columns.encoded("t") : columns.of("t");
                ColumnVector u = encoded ? columns.encoded("u") : columns.of("u");
                return rows -> {
                  u.copyFrom(t.bytes(), t.offsets(), 0);
                  IntStream.range(0, rows).filter(t::isNull).forEach(u::setNull);
                };
              });
      assertEquals(1000, run(copied, row -> assertEquals(row.get("t"), row.get("u"))));
    }
  }

  @Test
  void wrongHandlesAreRefusedWhenThePlanIsBuilt() {
    Map<String, Executable> wrong =
        Map.of(
            "'z'", () -> ROWS.filterBatches(in -> positive(in, "z")),
            "cannot be read as decimal",
                () -> ROWS.filterBatches(in -> in.ofDecimals("b", 2) == null ? null : (_, _) -> {}),
            "nothing computes 'e'", () -> ROWS.withBatches(Column.int64("e"), _ -> _ -> {}));
    wrong.forEach(
        (words, plan) -> {
          String message = assertThrows(IllegalArgumentException.class, plan).getMessage();
          assertTrue(message.contains(words), message);
        });
    Query late = ROWS.filterBatches(columns -> (_, _) -> columns.of("b"));
    assertThrows(IllegalStateException.class, () -> count(late));
  }

  @Test
  void aRowHasAGetterForEachType() {
    UUID id = new UUID(-1, 2);
    Instant time = Instant.ofEpochSecond(5, 6000);
    Query one =
        Query.of(
            KeySchema.of(
                Column.float32("f"),
                Column.uint64("u"),
                Column.timestamp("t"),
                Column.uuid("i"),
                Column.bytes("b"),
                Column.int32("n")),
            List.of(id),
            (value, row) ->
                row.putFloat(1.5f)
                    .putUnsignedLong(-2)
                    .putTimestamp(time)
                    .putUuid(value)
                    .putBytes(new byte[] {0, -1})
                    .putNull());
    Predicate<Row> check =
        row -> {
          assertEquals(1.5f, row.getFloat("f"));
          assertEquals(-2, row.getUnsignedLong("u"));
          assertEquals(time, row.getTimestamp("t"));
          assertEquals(5_000_006, row.getTimestamp("t", TimeUnit.MICROSECONDS));
          assertEquals(id, row.getUuid("i"));
          assertArrayEquals(new byte[] {0, -1}, row.getBytes("b"));
          Stream.of("f", "u", "n")
              .forEach(
                  name -> assertThrows(IllegalArgumentException.class, () -> row.getLong(name)));
          return true;
        };
    assertEquals(1, run(one.filter(check), row -> assertTrue(check.test(row))));
  }
}
