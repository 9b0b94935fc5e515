package dev.codeword.query;

import dev.codeword.internal.aggregate.RunningTotals;
import dev.codeword.internal.column.Frames;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Plan;
import dev.codeword.internal.spool.RowQueue;
import dev.codeword.internal.window.Ranking;
import dev.codeword.internal.window.Shift;
import dev.codeword.key.Column;
import dev.codeword.key.KeySchema;
import dev.codeword.row.Schema;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Plans the columns that depend on a row's neighbours in the partition of a key prefix. */
final class Windows {
  private Windows() {}

  static Plan rank(
      Plan input, Ranking.Kind kind, String name, List<String> by, Predicate<String> needed) {
    Columns.requirePrefix("partition by", input.schema(), by);
    Column column = Column.int64(name).notNull();
    return Projections.extend(
        input,
        kind.name().toLowerCase(Locale.ROOT) + " by " + by,
        List.of(column),
        needed,
        Demand.NONE,
        (_, frame) -> new Ranking(frame, kind, by.size(), column));
  }

  static long distance(long rows) {
    if (rows < 1) {
      throw new IllegalArgumentException("lag and lead look at least 1 row away, not " + rows);
    }
    return rows;
  }

  static Plan shift(
      Plan input,
      String name,
      String column,
      long offset,
      List<String> by,
      Predicate<String> needed) {
    Schema from = input.schema();
    Columns.requirePrefix("partition by", from, by);
    Pick value = Pick.of(from, column).nullable();
    List<Pick> kept = Columns.concat(Columns.key(from), Columns.payload(from, needed));
    return input.then(
        "%s %s by %s".formatted(offset < 0 ? "lag" : "lead", column, by),
        Columns.schemaLike(
            from, Columns.concat(Pick.targets(kept), List.of(value.target().named(name)))),
        Demand.BATCH.plus(Demand.COPIES).plus(RowQueue.DEMAND).plus(Demand.frames(from)),
        (run, rows) ->
            new Shift(run, rows, Frames.of(from, run.lanes()), kept, value, by.size(), offset));
  }

  static Plan running(
      Plan input, List<String> by, List<Aggregate> aggregates, Predicate<String> needed) {
    Schema from = input.schema();
    Columns.requirePrefix("partition by", from, by);
    Aggregates all = new Aggregates(from, by, aggregates);
    all.requireOrderForDistinct();
    if (!all.early().areMergeable()) {
      throw new IllegalArgumentException(
          "cannot keep %s running: an aggregator must be Mergeable to go on after its result"
              .formatted(aggregates));
    }
    KeySchema results = KeySchema.of(all.results());
    return Projections.extend(
        input,
        "running " + aggregates + " by " + by,
        results.columns(),
        needed,
        all.demand()
            .plus(Demand.VALUE)
            .plus(Demand.beyondFloor(all.width()))
            .plus(Demand.vectors(1 + results.size())),
        (run, frame) ->
            new RunningTotals(run.budget(), frame, by.size(), all.folds(run.budget()), results));
  }
}
