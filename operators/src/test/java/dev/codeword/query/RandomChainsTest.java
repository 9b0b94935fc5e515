package dev.codeword.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.query.RandomTables.Twin;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Random chains of operators must give DuckDB's rows after every step, with codes that equal those
 * recomputed from the keys, mostly in budgets that are barely enough.
 */
class RandomChainsTest {
  private static final int FIRST_SEED = Integer.getInteger("codeword.firstSeed", 0);
  private static final int CHAINS = Integer.getInteger("codeword.chains", 200);
  private static final int STEPS = 5;

  /** A step that multiplies the rows beyond this is left out of its chain. */
  private static final int MOST_ROWS = 6000;

  @Test
  void chainsAgreeWithDuckDb() throws SQLException {
    try (DuckDb duck = new DuckDb();
        Resources runs = new Resources()) {
      for (int seed = FIRST_SEED; seed < FIRST_SEED + CHAINS; seed++) {
        RandomTables tables = new RandomTables(seed, duck, runs);
        Twin chain = tables.table(tables.columns(0, 4), tables.columns(1, 2), 2000);
        for (int step = 0; step < STEPS; step++) {
          Twin longer = new RandomSteps(tables).next(chain);
          String table = "step" + step;
          duck.execute(
              "create or replace table %s as select %s from %s limit %d"
                  .formatted(table, RandomSteps.list(longer.columns()), longer.sql(), MOST_ROWS));
          List<String> expected = duck.lines("from " + table);
          if (expected.size() < MOST_ROWS) {
            check(longer, expected, seed);
            chain = expected.isEmpty() && step % 2 == 0 ? chain : new Twin(longer.query(), table);
          }
        }
      }
    }
  }

  /**
   * Only here does one operator read another's vectors, and chains seldom have the two in a row.
   */
  @Test
  void groupingsOfInnerJoinsAgreeWithDuckDb() throws SQLException {
    try (DuckDb duck = new DuckDb();
        Resources runs = new Resources()) {
      for (int seed = FIRST_SEED; seed < FIRST_SEED + CHAINS / 2; seed++) {
        RandomTables tables = new RandomTables(seed, duck, runs);
        Twin left = tables.table(tables.columns(0, 3), tables.columns(1, 3), 300);
        Twin groups = new RandomGroupings(tables).group(new RandomJoins(tables).join(left, true));
        check(
            groups,
            duck.lines(
                "select %s from %s".formatted(RandomSteps.list(groups.columns()), groups.sql())),
            seed);
      }
    }
  }

  private static void check(Twin twin, List<String> expected, int seed) {
    try {
      List<String> actual =
          runAs(seed, twin.query()).rows().stream().map(DuckDb::line).sorted().toList();
      assertIterableEquals(expected.stream().sorted().toList(), actual);
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("seed " + seed + ": " + twin.sql() + "\n" + twin.query(), e);
    }
  }

  /** Only an ample budget has wide frames, and room for runs and for many groups. */
  private static Table runAs(int seed, Query query) {
    return switch (seed % 3) {
      case 0 -> run(query);
      case 1 -> runInLeast(query);
      default -> Table.read(query.schema(), query.open(MemoryBudget.ofMebibytes(64)));
    };
  }

  /** Runs in the budget that the query names, of which another user takes all that is free. */
  private static Table runInLeast(Query query) {
    if (query.toString().contains("hash join")) {
      return run(query);
    }
    MemoryBudget budget = MemoryBudget.of(Query.leastBudget(query));
    Cursor rows = query.open(budget);
    long taken = budget.available();
    budget.reserve(taken);
    Table result = Table.read(query.schema(), rows);
    assertEquals(taken, budget.used());
    return result;
  }

  /** Runs in the first budget that opens. Only a hash join's rows may then turn out not to fit. */
  private static Table run(Query query) {
    long extra = query.toString().contains("hash join") ? 400_000 : 0;
    for (long bytes = 32_000; ; bytes += bytes / 8) {
      MemoryBudget budget = MemoryBudget.of(bytes);
      try {
        query.open(budget).close();
      } catch (BudgetExceededException e) {
        continue;
      }
      budget = MemoryBudget.of(bytes + extra);
      Cursor rows = query.open(budget);
      Table result = Table.read(query.schema(), rows);
      assertEquals(0, budget.used());
      return result;
    }
  }
}
