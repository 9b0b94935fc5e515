package dev.codeword.bench.operators;

import dev.codeword.bench.chart.Chart;
import dev.codeword.bench.check.WrongOutputException;
import dev.codeword.bench.data.Cached;
import dev.codeword.bench.harness.Case;
import dev.codeword.bench.harness.Pace;
import dev.codeword.bench.harness.Setting;
import dev.codeword.bench.harness.Suite;
import dev.codeword.bench.harness.Trial;
import dev.codeword.bench.report.Ratios;
import dev.codeword.bench.report.Results;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

/**
 * Plans over tables that are in order already, against DuckDB's plans over the same rows in the
 * same order. A workload is named {@code tables/task}, and a time is per row of the facts.
 */
public final class OperatorsSuite implements Suite {
  private static final String DUCKDB = "duckdb";

  /** Part of the cache's name. Raise it when a generator or a task changes. */
  private static final int DATA_VERSION = 1;

  /** The usual warm-up is over within half a second here, before the JIT is done. */
  private static final Duration COMPILING = Duration.ofSeconds(2);

  public OperatorsSuite() {}

  @Override
  public String name() {
    return "operators";
  }

  @Override
  public List<Case> cases(Setting setting) {
    List<Case> cases = new ArrayList<>();
    int rows = setting.rows();
    for (Tables tables : Tables.values()) {
      Path folder =
          setting
              .folder()
              .resolve("operators-" + DATA_VERSION)
              .resolve(tables.label() + "-" + rows);
      Cached runs = new Cached(folder.resolve("runs"), path -> Stored.write(path, tables, rows));
      Cached database =
          new Cached(folder.resolve("tables.duckdb"), file -> Duck.write(file, tables, rows));
      for (Task task : Task.on(tables, rows)) {
        Cached answer =
            new Cached(
                folder.resolve(task.name() + ".txt"),
                file -> Files.writeString(file, answer(database, task)));
        Callable<Long> prepare =
            () -> {
              runs.path();
              answer.path();
              return (long) rows;
            };
        String workload = tables.label() + "/" + task.name();
        cases.add(
            new Case(
                workload,
                Results.OURS,
                Pace.BRIEF,
                prepare,
                () -> ours(runs, tables, task, answer)));
        cases.add(
            new Case(workload, DUCKDB, Pace.FAST, prepare, () -> duck(database, task, answer)));
      }
    }
    return cases;
  }

  private static String answer(Cached database, Task task) throws SQLException, IOException {
    try (Duck duck = Duck.load(database.path())) {
      return text(duck.row(task.reducedSql()));
    }
  }

  private static Trial ours(Cached runs, Tables tables, Task task, Cached answer)
      throws IOException {
    Stored stored = new Stored(runs.path(), tables);
    for (long end = System.nanoTime() + COMPILING.toNanos(); System.nanoTime() < end; ) {
      var _ = stored.row(task);
    }
    return checked(answer, () -> stored.row(task)).closing(stored::close);
  }

  private static Trial duck(Cached database, Task task, Cached answer)
      throws SQLException, IOException {
    Duck duck = Duck.load(database.path());
    if (task.skipsRows()) {
      duck.execute("SET disabled_optimizers = 'row_group_pruner,late_materialization'");
    }
    return checked(answer, () -> duck.row(task.reducedSql())).closing(duck::close);
  }

  private static Trial checked(Cached answer, Callable<List<Object>> work) throws IOException {
    String expected = Files.readString(answer.path());
    return new Trial() {
      private List<Object> actual = List.of();

      @Override
      public void run() throws Exception {
        actual = work.call();
      }

      @Override
      public void check() {
        if (!text(actual).equals(expected)) {
          throw new WrongOutputException("expected " + expected + ", got " + text(actual));
        }
      }
    };
  }

  /** Returns numbers as text in which equal ones look the same, whatever their class. */
  private static String text(List<Object> numbers) {
    return numbers.stream()
        .map(number -> new BigDecimal(number.toString()).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(" "));
  }

  @Override
  public Ratios ratios(Results results) {
    Ratios ratios = new Ratios();
    for (Task task : Task.on(Tables.EVENTS, 0)) {
      ratios.each(results.matching(".*/" + task.name()), DUCKDB, task.target());
    }
    return ratios.allocation(results);
  }

  @Override
  public List<Chart> charts(Results results) {
    return List.of(Chart.bars(name(), "Operators on sorted tables", results));
  }
}
