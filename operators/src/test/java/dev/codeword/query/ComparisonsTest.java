package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.merge.MergeOptions;
import dev.codeword.monitor.Statistics;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.row.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The paper's claim: codes do the work, and keys are compared only where a merge must. */
class ComparisonsTest extends QueryRig {
  private static final KeySchema KEY = Table.integers("abc");
  private static final int ROWS = 3000;

  static Stream<Named<UnaryOperator<Query>>> unaryOperators() {
    List<String> by = List.of("a");
    return Stream.of(
        Named.of("filter", in -> in.filter(row -> row.getLong("c") % 3 == 0)),
        Named.of("projection", in -> in.select("a", "c")),
        Named.of("duplicate removal", in -> in.select("a", "b").distinct()),
        Named.of("grouping", in -> in.groupBy(by, Aggregate.count(), Aggregate.countDistinct("b"))),
        Named.of(
            "grouping one by one",
            in ->
                in.with(Column.text("t"), (_, t) -> t.putText("t"))
                    .groupBy(by, Aggregate.min("t"))),
        Named.of("pivot", in -> in.pivot(by, "b", List.of(1, 2), Aggregate.sum("c"))),
        Named.of("row_number", in -> in.rowNumber("n", "a")),
        Named.of("rank", in -> in.rank("n", "a")),
        Named.of("dense_rank", in -> in.denseRank("n", "a")),
        Named.of("lag", in -> in.lag("n", "c", 1, "a")),
        Named.of("lead", in -> in.lead("n", "c", 2, "a")),
        Named.of("running", in -> in.running(by, Aggregate.sum("c"))),
        Named.of("skip scan", in -> in.within(Range.atLeast("a", 20))),
        Named.of("expansion", in -> in.expand("c")),
        Named.of("offset", in -> in.limit(50, 10)),
        Named.of(
            "handles",
            in -> in.filterBatches(_ -> (rows, keep) -> Arrays.fill(keep, 1, rows, true))),
        Named.of("hash split", in -> in.split(Partitioning.hash(2, "a")).getFirst()),
        Named.of("range split", in -> in.split(Partitioning.range("a", 20)).getFirst()));
  }

  @ParameterizedTest
  @MethodSource("unaryOperators")
  void countsNoComparison(UnaryOperator<Query> operator) {
    Query input = numbers("abc|", ROWS, i -> i / 100, i -> i / 10 % 10, i -> i % 10);
    assertTrue(count(operator.apply(input)) > 0);
    assertEquals(0, counted(Counter.ROW_COMPARISONS));
    assertEquals(0, counted(Counter.KEY_COMPARISONS));

    count(input.hashJoin(input.select("a").distinct(), Join.semi("a")));
    assertTrue(counted(Counter.KEY_COMPARISONS) >= 30, "the same counters do count");
  }

  /**
   * A comparison that bypassed the counters would show here. The keys differ in their first column,
   * but their codes claim that they never do; whoever compares keys gives the same for both inputs.
   */
  @ParameterizedTest
  @MethodSource("unaryOperators")
  void followsCodesThatContradictTheKeys(UnaryOperator<Query> operator) {
    assertNotEquals(outline(operator.apply(claiming(0))), outline(operator.apply(claiming(2))));
  }

  private Query claiming(int sharedBytes) {
    KeyEncoder key = new KeyEncoder(KEY);
    Cursor rows =
        Cursor.of(
            budget,
            sink -> {
              for (int i = 0; i < 100; i++) {
                key.reset().putLong(i).putLong(1).putLong(i);
                int claimed = i == 0 ? 0 : sharedBytes;
                sink.addCoded(claimed, key.segment(), 0, key.length(), key.segment(), 0, 0);
              }
              return false;
            });
    return Query.from(rows, Schema.of(KEY));
  }

  private List<String> outline(Query query) {
    List<String> lines = new ArrayList<>();
    try (Cursor rows = query.open(budget)) {
      while (rows.next()) {
        lines.add(rows.sharedBytes() + Arrays.toString(rows.payload()));
      }
    }
    return lines;
  }

  @Test
  void aMergeJoinComparesNoMoreThanATwoWayMerge() {
    Random random = new Random(5);
    Query left = texts(random);
    Query right = texts(random);
    Statistics merge = new Statistics();
    MemoryBudget large = MemoryBudget.ofMebibytes(1);
    List<Cursor> both = List.of(left.open(large), right.open(large));
    Codes.check(Merge.of(large, both, MergeOptions.defaults().statistics(merge)), () -> {});

    List<Query> plans = new ArrayList<>(List.of(left.intersectAll(right), left.union(right)));
    Stream.of(
            Join.inner("t"),
            Join.leftOuter("t"),
            Join.rightOuter("t"),
            Join.fullOuter("t"),
            Join.semi("t"),
            Join.anti("t"))
        .forEach(join -> plans.add(left.mergeJoin(right, join)));
    plans.add(left.mergeJoin(right, Join.inner("t").keepingInnerOrder()));
    plans.add(left.mergeJoin(right, Join.inner("t")).groupBy(List.of("t"), Aggregate.count()));
    for (Query plan : plans) {
      Statistics join = new Statistics();
      plan.forEach(budget, options.statistics(join), _ -> {});
      assertTrue(join.get(Counter.ROW_COMPARISONS) < 2 * ROWS);
      for (Counter counter : List.of(Counter.KEY_COMPARISONS, Counter.KEY_BYTES_COMPARED)) {
        assertTrue(join.get(counter) > 0, "counted");
        assertTrue(join.get(counter) <= merge.get(counter), plan + "\n" + join + "\n" + merge);
      }
    }
  }

  /** Returns texts with duplicates and long stretches in common, which codes often leave open. */
  private static Query texts(Random random) {
    List<List<Object>> rows =
        Stream.generate(
                () ->
                    List.<Object>of(
                        "%d/some/folder/%d/another/folder/%d"
                            .formatted(random.nextInt(30), random.nextInt(30), random.nextInt(4))))
            .limit(ROWS)
            .toList();
    return new Table(Schema.of(KeySchema.of(Column.text("t"))), rows).query();
  }
}
