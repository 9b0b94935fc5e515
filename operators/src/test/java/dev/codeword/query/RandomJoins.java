package dev.codeword.query;

import static dev.codeword.query.RandomSteps.measure;
import static dev.codeword.query.RandomSteps.measureSql;
import static dev.codeword.query.RandomSteps.twin;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.codeword.key.Column;
import dev.codeword.query.RandomTables.Twin;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Joins a query with a new table, by a random method and type, and does the same in SQL. */
final class RandomJoins {
  private enum Method {
    MERGE,
    HASH,
    LOOKUP,
    NESTED_LOOPS
  }

  private static final List<String> TYPES =
      List.of("inner", "left", "left", "semi", "anti", "right", "full", "full");

  private final RandomTables tables;
  private final Random random;

  RandomJoins(RandomTables tables) {
    this.tables = tables;
    random = tables.random;
  }

  Twin join(Twin left) throws SQLException {
    return join(left, false);
  }

  Twin join(Twin left, boolean inner) throws SQLException {
    Method method =
        !left.key().isEmpty() && random.nextBoolean()
            ? Method.MERGE
            : Method.values()[random.nextInt(1, 4)];
    String type =
        inner ? "inner" : tables.any(method == Method.MERGE ? TYPES : TYPES.subList(0, 5));
    List<Column> on =
        switch (method) {
          case MERGE -> left.key().subList(0, 1 + random.nextInt(left.key().size()));
          case HASH, LOOKUP -> tables.some(left.columns(), 1).stream().limit(2).toList();
          case NESTED_LOOPS -> List.of();
        };
    List<Column> partners =
        on.stream()
            .map(c -> method == Method.MERGE ? tables.like(c) : tables.withOptions(c.type()))
            .toList();
    List<Column> innerKey = tables.columns(0, 2);
    Twin right =
        tables.table(
            Stream.concat(partners.stream(), innerKey.stream()).toList(),
            tables.columns(1, 2),
            method == Method.NESTED_LOOPS ? 32 : 600);

    Join join = ofType(type);
    boolean ranged = false;
    List<String> conditions = new ArrayList<>(List.of("true"));
    for (int i = 0; i < on.size(); i++) {
      String a = on.get(i).name();
      String b = partners.get(i).name();
      boolean nullSafe = random.nextInt(3) == 0;
      if (method == Method.LOOKUP && i == on.size() - 1 && random.nextBoolean()) {
        Column like = on.get(i);
        String other =
            tables
                .any(left.columns().stream().filter(c -> c.type() == like.type()).toList())
                .name();
        String from = random.nextInt(4) == 0 ? null : a;
        String to = random.nextInt(4) == 0 ? null : other;
        join = join.between(b, from, to);
        conditions.add(
            "%s between %s and %s".formatted(b, from == null ? b : from, to == null ? b : to));
        ranged = true;
      } else {
        join = nullSafe ? join.onNullSafe(a, b) : join.on(a, b);
        conditions.add("(" + a + (nullSafe ? " is not distinct from " : " = ") + b + ")");
      }
    }
    if (random.nextBoolean()) {
      Column a = tables.any(left.columns());
      Column b = tables.any(right.columns());
      join = join.where((l, r) -> measure(l, a) < measure(r, b));
      conditions.add(measureSql(a) + " < " + measureSql(b));
    }
    boolean extendsKey =
        (type.equals("inner") || type.equals("left"))
            && method != Method.HASH
            && left.key()
                .containsAll(
                    ranged
                        ? left.columns().stream()
                            .filter(c -> on.contains(c) || c.type() == on.getLast().type())
                            .toList()
                        : on)
            && random.nextBoolean();
    Query query =
        by(method, left.query(), right.query(), extendsKey ? join.keepingInnerOrder() : join);
    if (extendsKey) {
      assertEquals(
          left.key().size() + innerKey.size() + (ranged ? 1 : 0), query.schema().key().size());
    }
    return twin(
        query,
        "select %s from %s %s join %s on %s",
        selectList(query, type, on, partners),
        left.sql(),
        type,
        right.sql(),
        String.join(" and ", conditions));
  }

  private static String selectList(
      Query query, String type, List<Column> on, List<Column> partners) {
    List<String> select = new ArrayList<>(Columns.names(query.schema().columns()));
    for (int i = 0; i < on.size() && (type.equals("right") || type.equals("full")); i++) {
      String name = on.get(i).name();
      select.set(i, "coalesce(%s, %s) as %s".formatted(name, partners.get(i).name(), name));
    }
    return String.join(", ", select);
  }

  private static Join ofType(String type) {
    return switch (type) {
      case "inner" -> Join.inner();
      case "left" -> Join.leftOuter();
      case "right" -> Join.rightOuter();
      case "full" -> Join.fullOuter();
      case "semi" -> Join.semi();
      default -> Join.anti();
    };
  }

  private static Query by(Method method, Query left, Query right, Join join) {
    return switch (method) {
      case MERGE -> left.mergeJoin(right, join);
      case HASH -> left.hashJoin(right, join);
      case LOOKUP -> left.lookupJoin(right, join);
      case NESTED_LOOPS -> left.nestedLoopsJoin(right, join);
    };
  }
}
