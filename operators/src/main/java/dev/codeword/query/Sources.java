package dev.codeword.query;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.plan.Plan;
import dev.codeword.internal.stream.Inputs;
import dev.codeword.internal.unary.Generate;
import dev.codeword.internal.unary.Scan;
import dev.codeword.internal.unary.Tee;
import dev.codeword.internal.vector.RowFormula;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.row.Schema;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Plans the sources of a query. */
final class Sources {
  private static final String SCAN = "scan";

  private Sources() {}

  /** Returns whether a plan gives a caller's cursor as it is, and is not known to lack seeks. */
  static boolean isPlainScan(Plan plan) {
    return plan.label().equals(SCAN);
  }

  static Plan of(Cursor cursor, Schema schema) {
    return scan(cursor.canSeek() ? SCAN : "sequential scan", () -> cursor, schema, true);
  }

  static Plan of(Supplier<Cursor> cursors, Schema schema) {
    return scan(SCAN, cursors, schema, true);
  }

  private static Plan scan(
      String label, Supplier<Cursor> cursors, Schema schema, boolean typedPayload) {
    return Plan.source(
        label,
        schema,
        Demand.SCAN,
        run -> new Scan(run, Inputs.of(cursors.get()), schema, typedPayload));
  }

  static Plan withRawPayload(Supplier<Cursor> cursors, KeySchema key, String name) {
    Column column = Column.bytes(name).notNull();
    return Projections.extend(
        scan(SCAN, cursors, Schema.of(key), false),
        "encode payload",
        List.of(column),
        _ -> true,
        Demand.NONE,
        (run, rows) ->
            new RowFormula(
                rows,
                KeySchema.of(column),
                value -> {
                  int start = rows.keyEnds()[rows.position];
                  value.putBytes(rows.segment(), start, rows.ends()[rows.position] - start);
                }));
  }

  static Plan generated(KeySchema columns, Predicate<KeyEncoder> nextRow) {
    return unsorted(columns, run -> use(run, columns, nextRow, nextRow, nextRow));
  }

  static <T> Plan iterated(
      KeySchema columns, Iterable<T> items, BiConsumer<? super T, KeyEncoder> encoder) {
    return unsorted(
        columns,
        run -> {
          Iterator<T> rest = items.iterator();
          return use(
              run,
              columns,
              rest,
              encoder,
              row -> {
                boolean more = rest.hasNext();
                if (more) {
                  encoder.accept(rest.next(), row);
                }
                return more;
              });
        });
  }

  /**
   * Opens a use of the rows that {@code encoder} takes from {@code source}, which has them once.
   */
  private static BatchSource use(
      Execution run,
      KeySchema columns,
      Object source,
      Object encoder,
      Predicate<KeyEncoder> nextRow) {
    List<Column> unnamed = columns.columns().stream().map(column -> column.named("c")).toList();
    return run.common(source, Tee.class, () -> new Tee(run))
        .use(run, List.of(unnamed, encoder), new Generate(run, columns, nextRow));
  }

  private static Plan unsorted(KeySchema columns, Function<Execution, BatchSource> opener) {
    return Plan.source("unsorted rows", Schema.of(KeySchema.of(), columns), Tee.DEMAND, opener);
  }
}
