package dev.codeword.query;

import dev.codeword.internal.resource.Resources;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnType;
import dev.codeword.key.KeySchema;
import dev.codeword.row.Schema;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Makes tables with nulls, duplicates and every kind of encoding, here and in DuckDB. */
final class RandomTables {
  /** A query, and SQL for a table with the same rows under the same column names. */
  record Twin(Query query, String sql) {
    List<Column> columns() {
      return query.schema().columns().columns();
    }

    List<Column> key() {
      return query.schema().key().columns();
    }
  }

  private static final List<ColumnType> TYPES =
      List.of(
          ColumnType.INT64,
          ColumnType.INT32,
          ColumnType.INT32,
          ColumnType.TEXT,
          ColumnType.TEXT,
          ColumnType.FLOAT64,
          ColumnType.DECIMAL,
          ColumnType.DATE,
          ColumnType.BOOLEAN);

  /** Values whose encodings differ in length, and part in every place of a block. */
  private static final long[] NUMBERS = {0, 1, 300, -1, 301, 70_000, 2, 70_001, -500, 118, 119};

  private static final List<String> TEXTS =
      List.of("a", "", "ab", "abcdefghijklm", "abcdefghijkln", "abcd", "é", "x".repeat(150), "b");

  final Random random;
  private final DuckDb duck;
  private final Resources runs;
  private int names;
  private int tables;

  /** Creates the maker, which leaves the runs that it makes to be closed with {@code runs}. */
  RandomTables(long seed, DuckDb duck, Resources runs) {
    random = new Random(seed);
    this.duck = duck;
    this.runs = runs;
  }

  String name() {
    return "c" + names++;
  }

  <T> T any(List<T> list) {
    return list.get(random.nextInt(list.size()));
  }

  /** Returns from {@code least} to all of the items, in a random order. */
  <T> List<T> some(List<T> list, int least) {
    List<T> shuffled = new ArrayList<>(list);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, random.nextInt(least, list.size() + 1));
  }

  /** Returns from {@code least} to {@code most} new columns. */
  List<Column> columns(int least, int most) {
    return Stream.generate(() -> withOptions(any(TYPES)))
        .limit(random.nextInt(least, most + 1))
        .toList();
  }

  /** Returns a new column of a type, with any options. */
  Column withOptions(ColumnType type) {
    Column column = Column.of(name(), type);
    column = random.nextInt(3) == 0 ? column.descending() : column;
    column = random.nextInt(3) == 0 ? column.nullsFirst() : column;
    column = random.nextInt(3) == 0 ? column.notNull() : column;
    return type.isInteger() && random.nextInt(4) == 0 ? column.fixedWidth() : column;
  }

  /** Returns a new column that sorts as another does, but may differ in taking nulls. */
  Column like(Column column) {
    Column like = column.named(name());
    return random.nextInt(3) == 0 ? like.notNull() : like.nullable();
  }

  Twin table(List<Column> key, List<Column> payload, int mostRows) throws SQLException {
    Schema schema = Schema.of(KeySchema.of(key), KeySchema.of(payload));
    int count = random.nextInt(15) == 0 ? 0 : 1 + random.nextInt(mostRows >> random.nextInt(5));
    int variety = 2 + random.nextInt(10);
    List<List<Object>> rows =
        Stream.generate(
                () -> schema.columns().columns().stream().map(c -> value(c, variety)).toList())
            .limit(count)
            .toList();
    Table table = new Table(schema, rows);
    String name = "t" + tables++;
    duck.load(name, table);
    if (random.nextBoolean()) {
      return new Twin(Query.from(runs.add(table.run())::scan, schema), name);
    }
    Query query =
        key.isEmpty()
            ? Query.of(schema.columns(), rows, (row, encoder) -> row.forEach(encoder::put))
            : table.query();
    return new Twin(query, name);
  }

  Object value(Column column, int variety) {
    if (column.isNullable() && random.nextInt(6) == 0) {
      return null;
    }
    int choice = random.nextInt(variety);
    long number = NUMBERS[choice % NUMBERS.length];
    return switch (column.type()) {
      case BOOLEAN -> choice % 2 == 0;
      case FLOAT64 -> number / 2.0;
      case DECIMAL -> BigDecimal.valueOf(number, choice % 3);
      case DATE -> LocalDate.ofEpochDay(number);
      case TEXT -> TEXTS.get(choice % TEXTS.size());
      default -> number;
    };
  }
}
