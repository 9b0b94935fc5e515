package dev.codeword.query;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Pick;
import dev.codeword.internal.join.FullOuterJoin;
import dev.codeword.internal.join.HashInput;
import dev.codeword.internal.join.InnerInput;
import dev.codeword.internal.join.InnerOrderJoin;
import dev.codeword.internal.join.JoinShape;
import dev.codeword.internal.join.JoinType;
import dev.codeword.internal.join.LeftDrivenJoin;
import dev.codeword.internal.join.MergeInput;
import dev.codeword.internal.join.NestedLoopsInput;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.plan.Plan;
import dev.codeword.key.Column;
import dev.codeword.row.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Plans the four join algorithms. */
final class Joins {
  /** A lookup join keeps two copies of the join columns. */
  private static final Demand PROBES = Demand.VALUE.times(2);

  @FunctionalInterface
  interface Finder {
    InnerInput open(Execution execution, BatchSource right, JoinShape shape);
  }

  /** Plans a join whose result may lack the columns that are not needed. */
  @FunctionalInterface
  interface Method {
    Plan plan(Plan left, Plan right, Join join, Predicate<String> needed);
  }

  private Joins() {}

  static Step step(Step left, Step right, Join join, Method method) {
    List<String> leftKey = Columns.names(left.plan.schema().key());
    return new Step(
        List.of(left, right),
        method.plan(left.plan, right.plan, join, _ -> true),
        (input, needed) ->
            name ->
                join.reads(input == 0, name)
                    || (input == 0 && join.keepsInnerOrder && leftKey.contains(name))
                    || (needed.test(name) && (input == 0 || !join.type.filters())),
        (inputs, needed) -> method.plan(inputs.get(0), inputs.get(1), join, needed));
  }

  static Plan merge(Plan left, Plan right, Join join, Predicate<String> needed) {
    requireColumns("merge", join);
    Columns.requirePrefix("merge join the left input on", left.schema(), join.leftColumns);
    int columns = join.leftColumns.size();
    List<String> leftKey = Columns.names(left.schema().key().prefix(columns));
    List<String> rightKey = counterparts(leftKey, join.leftColumns, join.rightColumns);
    Columns.requireLeading("merge join the right input on", right.schema(), rightKey);
    for (int i = 0; i < columns; i++) {
      Columns.requireAlike("join", left.schema().key().column(i), right.schema().key().column(i));
    }
    Plan a = alikeTo(left, right.schema(), columns);
    Plan b = alikeTo(right, left.schema(), columns);
    if (join.type == JoinType.FULL_OUTER) {
      return fullOuter(a, b, join, needed);
    }
    Finder finder = (run, rows, shape) -> new MergeInput(run, rows, shape, columns);
    if (join.type != JoinType.RIGHT_OUTER) {
      return leftDriven("merge", a, b, join, a.schema(), needed, Demand.SPOOL, finder);
    }
    List<Column> renamed = new ArrayList<>(b.schema().columns().columns());
    for (int i = 0; i < columns; i++) {
      renamed.set(i, renamed.get(i).named(leftKey.get(i)));
    }
    Schema outer = Columns.schemaLike(b.schema(), renamed);
    List<String> listed = new ArrayList<>(b.listing().names());
    listed.removeAll(rightKey);
    return leftDriven("merge", b, a, join.mirrored(), outer, needed, Demand.SPOOL, finder)
        .listed(Columns.concat(a.listing().names(), listed), a.listing().includesKey());
  }

  /** Gives those join columns a null marker that lack one while the other side has it. */
  private static Plan alikeTo(Plan input, Schema other, int joinColumns) {
    List<Column> columns = new ArrayList<>(input.schema().columns().columns());
    for (int i = 0; i < joinColumns; i++) {
      if (!columns.get(i).encodesLike(other.key().column(i))) {
        columns.set(i, Columns.asNullableAs(columns.get(i), other.key().column(i)));
      }
    }
    return Projections.convert(input, columns);
  }

  private static Plan fullOuter(Plan left, Plan right, Join join, Predicate<String> needed) {
    int columns = join.leftColumns.size();
    List<Pick> leftPayload =
        nullable(Columns.only(needed, Columns.allBut(left.schema(), columns, List.of())));
    JoinShape shape = shape(left.schema(), right.schema(), join, leftPayload, needed);
    requireOwnNames(left.schema(), shape);
    List<Column> key =
        IntStream.range(0, columns)
            .mapToObj(
                i ->
                    Columns.common(
                        "join", shape.left().key().column(i), shape.right().key().column(i)))
            .toList();

    return left.with(
        right,
        "merge join " + join,
        Columns.schema(key, Pick.targets(Columns.concat(leftPayload, shape.rightPayload()))),
        Demand.BATCH.plus(FullOuterJoin.DEMAND),
        (run, a, b) -> new FullOuterJoin(run, a, b, shape, columns));
  }

  static Plan hash(Plan left, Plan right, Join join, Predicate<String> needed) {
    requireColumns("hash", join);
    if (join.keepsInnerOrder) {
      throw new IllegalArgumentException(
          "a hash join cannot keep the inner order; use mergeJoin or lookupJoin");
    }
    List<Pick> leftKey = picks(left, join.leftColumns).stream().map(Columns::plain).toList();
    List<Pick> rightKey = picks(right, join.rightColumns).stream().map(Columns::plain).toList();
    for (int i = 0; i < leftKey.size(); i++) {
      Columns.requireComparable("join", leftKey.get(i).target(), rightKey.get(i).target());
    }
    Finder finder = (run, rows, shape) -> new HashInput(run, rows, shape, leftKey, rightKey);
    return leftDriven(
        "hash", left, right, join, left.schema(), needed, Demand.TABLE.plus(Demand.VALUE), finder);
  }

  static Plan lookup(Plan left, Plan index, Join join, Predicate<String> needed) {
    Finder finder = Lookups.finder(left.schema(), index, join);
    Demand probes = join.band == null ? PROBES : Demand.VALUE.times(3);
    return leftDriven(
        "lookup", left, index, join, left.schema(), needed, Demand.SPOOL.plus(probes), finder);
  }

  static Plan nestedLoops(Plan left, Plan right, Join join, Predicate<String> needed) {
    requireNoBand("nested-loops", join);
    if (!join.leftColumns.isEmpty()) {
      throw new IllegalArgumentException(
          "a nested-loops join takes only a where condition; for equal columns %s use hashJoin"
              .formatted(join.leftColumns));
    }

    return leftDriven(
        "nested-loops",
        left,
        right,
        join,
        left.schema(),
        needed,
        NestedLoopsInput.DEMAND,
        NestedLoopsInput::new);
  }

  /** Plans a join in the left input's order, whose columns the result has as {@code outer}. */
  private static Plan leftDriven(
      String method,
      Plan left,
      Plan right,
      Join join,
      Schema outer,
      Predicate<String> needed,
      Demand demand,
      Finder finder) {
    if (join.type == JoinType.RIGHT_OUTER || join.type == JoinType.FULL_OUTER) {
      throw new IllegalArgumentException(
          "a %s join cannot be %s, since it keeps the left order; use mergeJoin"
              .formatted(method, join.type));
    }
    // A filter leaves its rows where they are.
    Predicate<String> kept = join.type.filters() ? _ -> true : needed;
    List<Pick> leftKey = Columns.only(join.keepsInnerOrder ? _ -> true : kept, Columns.key(outer));
    List<Pick> leftPayload = Columns.payload(outer, kept);
    JoinShape shape = shape(left.schema(), right.schema(), join, leftPayload, needed);
    requireOwnNames(outer, shape);
    Schema result =
        Columns.schema(
            Pick.targets(Columns.concat(leftKey, shape.rightKey())),
            Pick.targets(Columns.concat(leftPayload, shape.rightPayload())));
    Demand frames = Demand.frames(shape.left()).plus(Demand.frames(shape.right()));
    return left.with(
        right,
        method + " join " + join,
        result,
        demand
            .plus(frames)
            .plus(
                join.keepsInnerOrder
                    ? InnerOrderJoin.DEMAND.plus(Demand.BATCH)
                    : InnerInput.DEMAND.plus(Demand.COPIES)),
        (run, a, b) ->
            join.keepsInnerOrder
                ? new InnerOrderJoin(run, a, finder.open(run, b, shape), shape)
                : new LeftDrivenJoin(run, a, finder.open(run, b, shape), leftKey));
  }

  private static JoinShape shape(
      Schema left, Schema right, Join join, List<Pick> leftPayload, Predicate<String> needed) {
    List<Pick> joined = join.rightColumns.stream().map(name -> Pick.of(right, name)).toList();
    List<Pick> kept = join.type.filters() ? List.of() : Columns.allBut(right, 0, joined);
    kept = join.type == JoinType.INNER ? kept : nullable(kept);
    int extension = join.keepsInnerOrder ? right.key().size() - joined.size() : 0;
    List<Pick> leftStrict = new ArrayList<>();
    List<Pick> rightStrict = new ArrayList<>();
    for (Join.Equality equality : join.equalities) {
      Pick a = Pick.of(left, equality.left());
      Pick b = Pick.of(right, equality.right());
      if (!(equality.nullSafe() && a.target().isNullable() && b.target().isNullable())) {
        leftStrict.add(a);
        rightStrict.add(b);
      }
    }
    return new JoinShape(
        join.type,
        left,
        right,
        leftPayload,
        kept.subList(0, extension),
        Columns.only(needed, kept.subList(extension, kept.size())),
        leftStrict,
        rightStrict,
        join.residual);
  }

  private static void requireOwnNames(Schema outer, JoinShape shape) {
    List<String> clashes =
        Pick.targets(Columns.concat(shape.rightKey(), shape.rightPayload())).stream()
            .map(Column::name)
            .filter(Columns.names(outer.columns())::contains)
            .toList();
    if (!clashes.isEmpty()) {
      throw new IllegalArgumentException(
          "both inputs of the join have the columns %s; rename them in one, or leave them out"
              .formatted(clashes));
    }
  }

  private static void requireNoBand(String method, Join join) {
    if (join.band != null) {
      throw new IllegalArgumentException(
          "a %s join cannot look up a range of '%s'; use lookupJoin, or test it with where"
              .formatted(method, join.band.right()));
    }
  }

  static void requireColumns(String method, Join join) {
    requireNoBand(method, join);
    if (join.leftColumns.isEmpty()) {
      throw new IllegalArgumentException(
          "a " + method + " join needs columns to join on; without any, use nestedLoopsJoin");
    }
  }

  /** Returns for each of {@code names} the column of {@code to} that it is paired with. */
  static List<String> counterparts(List<String> names, List<String> from, List<String> to) {
    return names.stream().map(name -> to.get(from.indexOf(name))).toList();
  }

  private static List<Pick> picks(Plan input, List<String> names) {
    return names.stream().map(name -> Pick.of(input.schema(), name)).toList();
  }

  private static List<Pick> nullable(List<Pick> picks) {
    return picks.stream().map(Pick::nullable).toList();
  }
}
