package dev.codeword.query;

import static dev.codeword.query.Table.row;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.MemoryRun;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The faults that joins of other engines have had: nulls, residual predicates and hot keys. */
class JoinCasesTest extends QueryRig {
  private static final Integer NULL = null;

  /** More rows than fit the budget. */
  private static final int HOT = 80_000;

  enum Method {
    MERGE,
    HASH,
    LOOKUP;

    Query join(Query left, Query right, Join join) {
      return switch (this) {
        case MERGE -> left.mergeJoin(right, join);
        case HASH -> left.hashJoin(right, join);
        case LOOKUP -> left.lookupJoin(right, join);
      };
    }
  }

  @ParameterizedTest
  @EnumSource
  void nullsJoinNothing(Method method) {
    Query some = Table.of("a|", row(1), row(2), row(NULL)).query();
    Query one = Table.of("a|", row(1)).query();
    Query nulls = Table.of("a|", row(NULL)).query();
    assertEquals(
        List.of(Table.values(2), Table.values(NULL)), rows(method.join(some, one, Join.anti("a"))));
    assertEquals(List.of(), rows(method.join(nulls, nulls, Join.inner("a"))));
  }

  @Test
  void groupingAndSetOperationsTakeNullsAsEqual() {
    Query nulls = Table.of("a|", row(NULL), row(NULL)).query();
    assertEquals(
        List.of(Table.values(NULL, 2)), rows(nulls.groupBy(List.of("a"), Aggregate.count())));
    assertEquals(List.of(Table.values(NULL)), rows(nulls.intersect(nulls)));
    assertEquals(List.of(), rows(nulls.except(nulls)));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 254, 255, 256, 257, 512, 3000})
  void anAntiJoinSeesAMatchWhereverABatchEnds(int misses) {
    Query left = Table.of("a|b", row(1, 3)).query();
    Integer[][] rights =
        Stream.concat(
                Stream.generate(() -> row(1, 2)).limit(misses), Stream.<Integer[]>of(row(1, 4)))
            .toArray(Integer[][]::new);
    Join anti = Join.anti("a").where((l, r) -> l.getLong("b") < r.getLong("b"));
    for (Method method : Method.values()) {
      assertEquals(List.of(), rows(method.join(left, Table.of("a|b", rights).query(), anti)));
    }
  }

  /** The random chains have few keys; here many start, end and go missing in each frame. */
  @ParameterizedTest
  @CsvSource({"1, 1", "5, 1", "1, 5", "3, 3"})
  void manyKeysFindTheirPartners(int leftRepeats, int rightRepeats) {
    budget = MemoryBudget.ofMebibytes(16);
    Query left = numbers("a|x", 1500, i -> gappy(i / leftRepeats, 1), i -> i);
    Query others = numbers("a|y", 1400, i -> gappy(i / rightRepeats + 7, -1), i -> -i);
    Query right = new Table(others.schema(), Table.rowsOf(others)).query();
    Map<Object, List<List<Object>>> partners =
        Table.rowsOf(right).stream().collect(Collectors.groupingBy(List::getFirst));
    List<List<Object>> joined = new ArrayList<>();
    Map<Object, Long> sums = new TreeMap<>();
    List<List<Object>> alone = new ArrayList<>();
    for (List<Object> row : Table.rowsOf(left)) {
      for (List<Object> partner : partners.getOrDefault(row.getFirst(), List.of())) {
        joined.add(List.of(row.getFirst(), row.getLast(), partner.getLast()));
        sums.merge(row.getFirst(), (Long) partner.getLast(), Long::sum);
      }
      if (!partners.containsKey(row.getFirst())) {
        alone.add(row);
      }
    }
    assertTrue(sums.size() > 50 && alone.size() > 50);
    for (Method method : Method.values()) {
      Query inner = method.join(left, right, Join.inner("a"));
      assertEquals(joined, rows(inner));
      assertEquals(
          sums.entrySet().stream().map(sum -> List.of(sum.getKey(), sum.getValue())).toList(),
          rows(inner.groupBy(List.of("a"), Aggregate.sum("y"))));
      assertEquals(alone, rows(method.join(left, right, Join.anti("a"))));
      assertEquals(
          joined.size() + alone.size(), count(method.join(left, right, Join.leftOuter("a"))));
    }
  }

  private static long gappy(long number, int seed) {
    return 2 * number + scramble(seed * number, 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHotKeyOnEitherSideCompletesWithinTheBudget(boolean hotLeft) {
    int lefts = hotLeft ? HOT : 3;
    int rights = hotLeft ? 3 : HOT;
    Query left = numbers("a|x", lefts, _ -> 7, i -> i);
    Query right = numbers("ay|", rights, _ -> 7, i -> i);
    for (Join join :
        List.of(Join.inner("a"), Join.leftOuter("a"), Join.rightOuter("a"), Join.fullOuter("a"))) {
      assertAllPairs(left.mergeJoin(right, join), lefts, rights);
    }
    assertAllPairs(left.mergeJoin(right, Join.inner("a").keepingInnerOrder()), lefts, rights);
    assertAllPairs(left.nestedLoopsJoin(right.rename("a", "b"), Join.inner()), lefts, rights);
    assertTrue(counted(Counter.SPILLED_ROWS) > HOT / 2);
  }

  private void assertAllPairs(Query join, long lefts, long rights) {
    long[] sum = {0};
    long count = run(join, row -> sum[0] += (row.getLong("x") + 1) * (row.getLong("y") + 1));
    assertEquals(lefts * rights, count);
    assertEquals(lefts * (lefts + 1) / 2 * (rights * (rights + 1) / 2), sum[0]);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theUnmatchedRowsOfAHotKeyAreFound(boolean hotLeft) {
    Query hot = numbers("a|x", HOT, _ -> 7, i -> i);
    Query few = numbers("ay|", 3, _ -> 7, i -> i * HOT * 2 / 3);
    Query left = hotLeft ? hot : few;
    Query right = hotLeft ? few : hot;
    Join full =
        Join.fullOuter("a")
            .where((l, r) -> (hotLeft ? l : r).getLong("x") == (hotLeft ? r : l).getLong("y"));
    Query counts =
        left.mergeJoin(right, full)
            .groupBy(List.of(), Aggregate.count(), Aggregate.count("x"), Aggregate.count("y"));
    assertEquals(List.of(Table.values(HOT + 1, HOT, 3)), rows(counts));

    Join ordered =
        Join.leftOuter("a").where((l, r) -> l.getLong("x") == r.getLong("y")).keepingInnerOrder();
    assertEquals(HOT, count(hot.mergeJoin(few, ordered)));
  }

  @Test
  void aLookupReplaysAHotKeyOfARun() {
    Query right = numbers("ay|", HOT, _ -> 7, i -> i);
    MemoryBudget large = MemoryBudget.ofMebibytes(8);
    try (MemoryRun run = MemoryRun.copyOf(large, right.open(large))) {
      Query index = Query.from(run::scan, right.schema());
      assertAllPairs(numbers("|ax", 3, _ -> 7, i -> i).lookupJoin(index, Join.inner("a")), 3, HOT);
    }
  }

  @Test
  void reversedLoopsJoinEachInnerRowWithAllOuterRowsOfAKey() {
    Query outer = Table.of("a|x", row(1, 10), row(1, 20), row(2, 30)).query();
    Query inner = Table.of("ab|", row(1, 5), row(1, 6)).query();
    assertEquals(
        List.of(
            Table.values(1, 5, 10),
            Table.values(1, 5, 20),
            Table.values(1, 6, 10),
            Table.values(1, 6, 20),
            Table.values(2, NULL, 30)),
        rows(outer.lookupJoin(inner, Join.leftOuter("a").keepingInnerOrder())));
  }

  @Test
  void aHashTableThatDoesNotFitNamesTheWayOut() {
    Query join = numbers("a|", 1, i -> i).hashJoin(numbers("a|", HOT, i -> i), Join.semi("a"));
    String message = assertThrows(BudgetExceededException.class, () -> count(join)).getMessage();
    assertTrue(message.contains("524288") && message.contains("mergeJoin"), message);
  }
}
