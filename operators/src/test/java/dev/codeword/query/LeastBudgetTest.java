package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.key.Column;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.query.WidePlans.Expected;
import dev.codeword.query.WidePlans.Item;
import dev.codeword.row.Row;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The budget that a query names suffices, whatever its rows and whatever others take. */
class LeastBudgetTest extends QueryRig {
  private static final int PLANS = Integer.getInteger("codeword.plans", 2 * WidePlans.STEPS);

  private static Query texts(int rows, int letters) {
    return numbers("|n", rows, i -> scramble(i, 1 << 20))
        .with(Column.text("t"), (_, t) -> t.putText("w".repeat(letters)));
  }

  @Test
  void randomPlansFinishWhileAnotherUserTakesAllThatIsFree() {
    for (int seed = 0; seed < PLANS; seed++) {
      WidePlans plans = new WidePlans(seed);
      Expected plan = plans.step(plans.next(plans.source()), seed % WidePlans.STEPS);
      // Every third plan is promised more than its least, which it then cannot have.
      budget = MemoryBudget.of(Query.leastBudget(plan.query()) + (seed % 3 == 2 ? 64 << 20 : 0));
      try {
        assertEquals(plan.items(), WidePlans.sorted(readStarved(plan.query()).stream()));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + "\n" + plan.query(), e);
      }
      assertEquals(0, budget.used());
    }
  }

  private List<Item> readStarved(Query query) {
    List<Item> items = new ArrayList<>();
    Row row = new Row(query.schema());
    MemoryBudget other = budget.share(budget.limit());
    Runnable takeAll = () -> other.tryReserve(other.available());
    // Operators ask often whether they are cancelled, and so does a sort between its phases.
    QueryOptions starving =
        options.cancelWhen(
            () -> {
              takeAll.run();
              return false;
            });
    Cursor rows = query.open(budget, starving);
    takeAll.run();
    try {
      Codes.check(rows, () -> items.add(Item.of(row.wrap(rows))));
    } finally {
      other.release(other.used());
    }
    return items;
  }

  @Test
  void aSegmentedGroupingLeavesItsSortTheLeastBesideWideFrames() {
    Query groups =
        numbers("a|bc", 2000, i -> i / 1000, i -> i % 500, i -> i)
            .sortGroupBy(List.of("a", "b"), Aggregate.count(), Aggregate.sum("c"));
    budget = MemoryBudget.ofMebibytes(64);
    Cursor rows = groups.open(budget, options);
    long taken = budget.available();
    budget.reserve(taken);
    try {
      assertEquals(1000, Table.read(groups.schema(), rows).rows().size());
    } finally {
      budget.release(taken);
    }
  }

  @Test
  void wideRowsPassAnExchangeInTheBudgetThatARefusalNames() {
    Query query = Query.merge(texts(800, 15_000).sort("n").split(Partitioning.hash(32, "n")));
    String refusal = assertThrows(BudgetExceededException.class, () -> count(query)).getMessage();
    long least = Query.leastBudget(query);
    assertTrue(refusal.contains("needs " + least + " bytes"), refusal);
    assertTrue(refusal.contains("'exchange") && refusal.contains("opened again"), refusal);
    for (long bytes : new long[] {least, 8 << 20}) {
      budget = MemoryBudget.of(bytes);
      assertEquals(800, count(query));
    }
  }

  @Test
  void aRowBeyondTheBudgetEndsTheQueryWithItsOperatorsName() {
    Query query = texts(3, 150_000).sort("n").filter(_ -> true);
    String message = assertThrows(BudgetExceededException.class, () -> count(query)).getMessage();
    assertTrue(message.startsWith("the query cannot go on, since 'sort' is"), message);
  }

  @Test
  void aPlanThatFailsToOpenSetsNothingAside() {
    budget = MemoryBudget.ofMebibytes(8);
    Query failing =
        Query.from(
            () -> {
              throw new IllegalStateException("no such run");
            },
            Table.of("n|").schema());
    Query sorted = numbers("|n", 5, i -> i).sortGroupBy(List.of("n"));
    Query query = Query.merge(List.of(sorted, sorted)).union(Query.merge(List.of(sorted, failing)));
    assertThrows(IllegalStateException.class, () -> query.open(budget));
  }
}
