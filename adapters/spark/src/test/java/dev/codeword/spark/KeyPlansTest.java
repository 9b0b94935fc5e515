package dev.codeword.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.util.QueryExecutionListener;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Spark's optimizer and planner make of a sort, in a local session. */
class KeyPlansTest {
  private static final List<String> ONE_SORT = List.of("CodewordSort");
  private static final List<String> ONE_SHUFFLE_AND_SORT = List.of("CodewordSort", "Exchange");

  private static final AtomicLong CLOCK = new AtomicLong();

  private static SparkSession spark;
  private static Dataset<Row> rows;

  @BeforeAll
  static void makeRows() {
    spark = Sessions.local();
    spark.udf().register("flip", (UDF1<Long, Long>) id -> id ^ 5, DataTypes.LongType);
    rows =
        spark
            .range(0, 60, 1, 2)
            .selectExpr(
                "id",
                "if(id % 11 = 0, null, id * 37 % 50) as a",
                "concat(if(id % 2 = 0, 'K', 'k'), id % 7) as s",
                "named_struct('x', id % 5, 'y', array(id % 3, id)) as nested")
            .localCheckpoint()
            .selectExpr("*", "7 as seven", "cast(null as int) as nothing", "a as twin");
  }

  /** Returns the sorts and shuffles of the final plan, from the top down. */
  private static List<String> steps(SparkPlan plan) {
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      return steps(adaptive.finalPhysicalPlan());
    }
    if (plan instanceof QueryStageExec stage) {
      return steps(stage.plan());
    }
    List<String> steps = new ArrayList<>();
    if (plan.nodeName().matches(".*(Sort|Exchange).*")) {
      steps.add(plan.nodeName());
    }
    Plans.list(plan.children()).forEach(child -> steps.addAll(steps(child)));
    return steps;
  }

  private static void assertSteps(List<String> expected, Dataset<Row> sorted) {
    SparkPlan plan = sorted.queryExecution().executedPlan();
    assertEquals(expected, steps(plan), plan::toString);
  }

  private static Column[] keys(String list) {
    return Arrays.stream(list.split("; "))
        .map(key -> key.startsWith("desc ") ? expr(key.substring(5)).desc() : expr(key))
        .toArray(Column[]::new);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a",
        "nullif(a + 1, 3)",
        "(a * 2) between 3 and 90",
        "desc nullif(nullif(a + 1, 3) * 2, 8); nvl(a + 1, 0)",
        "seven; desc a",
        "a; seven; nothing",
        "'text'; 1 + 2; a",
        "seven + a; a * null",
        "current_date(); isnull(id); a",
        "a; desc a; twin",
        "cast(a as bigint); a + 0",
        "case when a > 20 then s when a in (1, 2, 3) then 'low' end",
        "upper(lower(s)); s like 'k%'",
        "collate(s, 'utf8_lcase')",
        "nested.x; desc nested.y[0]",
        "struct(a, s).s; array(a, 1)",
        "transform(nested.y, n -> -n)",
        "try_divide(a, id % 3)",
        "flip(id)",
        "abs(a - (select max(id) from range(0, 20, 1, 1)))",
        "rand(7)"
      })
  void everyKindOfKeyTakesOneShuffleAndOneSort(String list) {
    Column[] order = keys(list + "; id");
    List<Row> expected = rows.orderBy(order).collectAsList();
    for (boolean adaptive : new boolean[] {false, true}) {
      spark.conf().set("spark.sql.adaptive.enabled", adaptive);
      Dataset<Row> sorted = SparkSort.by(order).sort(rows);
      assertEquals(rows.schema(), sorted.schema());
      assertEquals(expected, sorted.collectAsList());
      assertSteps(ONE_SHUFFLE_AND_SORT, sorted);
      assertSteps(ONE_SHUFFLE_AND_SORT, SparkSort.by(order).distinct().sort(rows).select("s"));
      assertSteps(ONE_SORT, SparkSort.by(order).sortWithinPartitions(rows));
    }
  }

  @Test
  void constantKeysAreAllEqual() {
    for (String list : List.of("seven", "'text'; nothing")) {
      Dataset<Row> sorted = SparkSort.by(keys(list)).distinct().sort(rows);
      assertEquals(1, sorted.collectAsList().size());
      assertSteps(ONE_SHUFFLE_AND_SORT, sorted);
    }
  }

  @Test
  void aSortWithinPartitionsDoesNotPassForAGlobalOne() {
    Column[] order = keys("a; id");
    Dataset<Row> local =
        SparkSort.by(order).sortWithinPartitions(rows.repartitionByRange(3, col("s"), col("id")));
    assertEquals(rows.orderBy(order).collectAsList(), local.orderBy(order).collectAsList());
  }

  @Test
  void computedKeysServeLaterOperatorsAndFollowEarlierOnes() {
    Column[] order = keys("seven; desc nullif(a + 1, 3); id");
    Dataset<Row> theirs = rows.orderBy(order);
    Dataset<Row> ours = SparkSort.by(order).sort(rows.orderBy("s"));
    assertSteps(ONE_SHUFFLE_AND_SORT, ours.where("a > 3").select("s"));
    assertEquals(theirs.limit(9).collectAsList(), ours.limit(9).collectAsList());
    assertEquals(60, ours.join(ours, "id").count());

    Dataset<Row> groups = rows.groupBy("s").count();
    Column[] byAggregate = keys("nullif(max(a) + 1, 3); s");
    assertEquals(
        groups.orderBy(byAggregate).collectAsList(),
        SparkSort.by(byAggregate).sort(groups).collectAsList());
  }

  @Test
  void aCachedShuffleIsNotComputedAgain() {
    spark.udf().register("stamp", (UDF1<Long, Long>) _ -> CLOCK.get(), DataTypes.LongType);
    Dataset<Row> stamped = rows.selectExpr("id", "stamp(id) as stamp");
    for (Dataset<Row> input : List.of(stamped.repartition(3), stamped.orderBy("stamp"))) {
      input.cache().collectAsList();
      CLOCK.incrementAndGet();
      try {
        for (Column key : keys("id; id * 7 % 61")) {
          assertEquals(
              input.orderBy(key).collectAsList(), SparkSort.by(key).sort(input).collectAsList());
        }
      } finally {
        input.unpersist(true);
      }
    }
  }

  @Test
  void writingRunsTellsQueryListeners(@TempDir Path dir) throws IOException, TimeoutException {
    List<String> heard = new CopyOnWriteArrayList<>();
    QueryExecutionListener listener =
        new QueryExecutionListener() {
          @Override
          public void onSuccess(String action, QueryExecution query, long nanos) {
            heard.add(action + " " + steps(query.executedPlan()));
          }

          @Override
          public void onFailure(String action, QueryExecution query, Exception failure) {
            heard.add(action + " failed");
          }
        };
    var events = spark.sparkContext().listenerBus();
    events.waitUntilEmpty();
    spark.listenerManager().register(listener);
    try {
      SparkSort order = SparkSort.by(keys("seven; nullif(a + 1, 3)"));
      assertTrue(order.writeRuns(rows, col("s"), dir + "/typed").size() > 1);
      SparkSort.by(col("s")).writeRawRuns(rows, lit(""), dir + "/raw");
      assertThrows(
          SparkException.class, () -> order.writeRuns(rows, expr("string(a)"), dir + "/nulls"));
      events.waitUntilEmpty();
    } finally {
      spark.listenerManager().unregister(listener);
    }
    assertEquals(
        List.of("writeRuns [Exchange]", "writeRawRuns [Exchange]", "writeRuns failed"), heard);
  }
}
