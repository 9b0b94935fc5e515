package dev.codeword.query;

import static dev.codeword.query.RandomSteps.measureSql;
import static dev.codeword.query.RandomSteps.twin;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codeword.key.Column;
import dev.codeword.key.ColumnType;
import dev.codeword.key.ColumnVector;
import dev.codeword.query.RandomTables.Twin;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;

/** Adds a random step over handles or ranges to a query, and the same to its SQL. */
final class RandomFilters {
  private final RandomTables tables;
  private final Random random;

  RandomFilters(RandomTables tables) {
    this.tables = tables;
    random = tables.random;
  }

  /** Returns what {@link RandomSteps#measure} does, for each row of a batch. */
  private static IntToLongFunction measure(Handles handles, Column column) {
    ColumnVector values =
        column.type() == ColumnType.DECIMAL
            ? handles.ofDecimals(column.name(), 2)
            : handles.of(column.name());
    return row -> {
      if (values.isNull(row)) {
        return -1;
      } else if (column.type() != ColumnType.TEXT) {
        boolean floats = column.type() == ColumnType.FLOAT64;
        return (floats ? (long) (2 * values.doubles()[row]) : values.longs()[row]) & 7;
      }
      int[] offsets = values.offsets();
      String text =
          new String(values.bytes(), offsets[row], offsets[row + 1] - offsets[row], UTF_8);
      return text.equals("ab") ? 7 : text.length() & 3;
    };
  }

  Twin where(Twin in) {
    Column column = tables.any(in.columns());
    int dropped = random.nextInt(-1, 3);
    Query query =
        in.query()
            .filterBatches(
                handles -> {
                  IntToLongFunction measure = measure(handles, column);
                  return (rows, keep) -> {
                    for (int row = 0; row < rows; row++) {
                      keep[row] = measure.applyAsLong(row) != dropped;
                    }
                  };
                });
    return twin(query, "from %s where %s <> %d", in.sql(), measureSql(column), dropped);
  }

  /** Computes a small number, which is null for a null; and may repeat each row that often. */
  Twin compute(Twin in) {
    Column from = tables.any(in.columns());
    boolean expands = random.nextInt(3) == 0;
    Column column = tables.withOptions(ColumnType.INT32).nullable();
    Query query =
        in.query()
            .withBatches(
                column,
                handles -> {
                  IntToLongFunction measure = measure(handles, from);
                  ColumnVector result = handles.of(column.name());
                  return rows -> {
                    for (int row = 0; row < rows; row++) {
                      result.longs()[row] = (measure.applyAsLong(row) + 1) % 3;
                      if (!expands && measure.applyAsLong(row) < 0) {
                        result.setNull(row);
                      }
                    }
                  };
                });
    return expands
        ? twin(
            query.expand(column.name()),
            "from %s, range(2) t(copy) where copy < (%s + 1) %% 3",
            in.sql(),
            measureSql(from))
        : twin(
            query,
            "select *, (nullif(%s, -1) + 1) %% 3 as %s from %s",
            measureSql(from),
            column.name(),
            in.sql());
  }

  Twin within(Twin in) {
    List<Range> ranges = new ArrayList<>();
    List<String> conditions = new ArrayList<>(List.of("true"));
    for (int i = in.key().isEmpty() ? 0 : random.nextInt(1, 4); i > 0; i--) {
      Column column = tables.any(in.key());
      StringBuilder sql = new StringBuilder("(");
      Range range = range(column, sql);
      while (random.nextBoolean()) {
        range = range.or(range(column, sql.append(" or ")));
      }
      ranges.add(range);
      conditions.add(sql + ")");
    }
    Query query = in.query().within(ranges.toArray(new Range[0]));
    return twin(query, "from %s where %s", in.sql(), String.join(" and ", conditions));
  }

  private Range range(Column column, StringBuilder sql) {
    String name = column.name();
    Object a = tables.value(column.notNull(), 9);
    Object b = tables.value(column.notNull(), 9);
    Object c = tables.value(column, 9);
    int kind = random.nextInt(6);
    String test = List.of(">=", ">", "<=", "<", "between '" + b + "' and", "=").get(kind);
    sql.append("%s %s '%s'".formatted(name, test, a));
    if (kind == 5) {
      sql.append(" or %s %s".formatted(name, c == null ? "is null" : "= '" + c + "'"));
    }
    return switch (kind) {
      case 0 -> Range.atLeast(name, a);
      case 1 -> Range.above(name, a);
      case 2 -> Range.atMost(name, a);
      case 3 -> Range.below(name, a);
      case 4 -> Range.between(name, b, a);
      default -> Range.in(name, a, c);
    };
  }
}
