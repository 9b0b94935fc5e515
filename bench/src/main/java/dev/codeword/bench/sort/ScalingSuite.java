package dev.codeword.bench.sort;

import dev.codeword.bench.chart.Chart;
import dev.codeword.bench.check.Digest;
import dev.codeword.bench.data.Dataset;
import dev.codeword.bench.data.Table;
import dev.codeword.bench.data.Workload;
import dev.codeword.bench.duckdb.DuckSort;
import dev.codeword.bench.harness.Case;
import dev.codeword.bench.harness.Pace;
import dev.codeword.bench.harness.Scratch;
import dev.codeword.bench.harness.Setting;
import dev.codeword.bench.harness.Suite;
import dev.codeword.bench.harness.Trial;
import dev.codeword.bench.report.Ratios;
import dev.codeword.bench.report.Result;
import dev.codeword.bench.report.Results;
import dev.codeword.sort.SortOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;

/**
 * The sort against itself and DuckDB with two threads, in memory and spilling, and with more rows.
 */
public final class ScalingSuite implements Suite {
  private static final String TWO_THREADS = "two-threads";
  private static final String TWO_SORTS = "two-sorts";
  private static final String ONE_SINK = "one-sink";
  private static final String DUCKDB_TWO = "duckdb-two-threads";
  private static final String TENFOLD = "tenfold";
  private static final String SPILLING = "/spilling";
  private static final int DATA_PER_BUDGET = 10;

  /** Enough for two sinks and two cursors. */
  private static final int MIN_BUDGET_BYTES = 1 << 20;

  private static final List<Workload> THREADED =
      List.of(Workload.MANY_INTS, Workload.WORDS, Workload.LINEITEM);
  private static final List<Workload> GROWN =
      List.of(Workload.INTS, Workload.MANY_INTS, Workload.KEYS);

  public ScalingSuite() {}

  @Override
  public String name() {
    return "scaling";
  }

  @Override
  public List<Case> cases(Setting setting) {
    List<Case> cases = new ArrayList<>();
    for (Workload workload : THREADED) {
      cases.addAll(threaded(setting, setting.data(workload), false));
      cases.addAll(threaded(setting, setting.data(workload), true));
    }
    for (Workload workload : GROWN) {
      Dataset data = setting.data(workload);
      if (!THREADED.contains(workload)) {
        cases.add(SortSuite.columns(data, Results.OURS, Pace.FAST, SortOptions.defaults()));
      }
      cases.add(
          SortSuite.columns(
              data.withRows(Math.multiplyExact(10, data.rows())),
              TENFOLD,
              Pace.MEDIUM,
              SortOptions.defaults()));
    }
    return cases;
  }

  private static List<Case> threaded(Setting setting, Dataset data, boolean spills) {
    String name = data.label() + (spills ? SPILLING : "");
    LongSupplier budget =
        () ->
            spills
                ? Math.max(MIN_BUDGET_BYTES, data.digest().bytes() / DATA_PER_BUDGET)
                : Setting.AMPLE_BYTES;
    Callable<Long> prepare = () -> Math.min(data.digest().rows(), data.columnDigest().rows());
    return List.of(
        new Case(
            name,
            Results.OURS,
            Pace.SETTLED,
            prepare,
            () -> oneSink(data, budget.getAsLong(), 1, setting.scratch())),
        new Case(
            name,
            TWO_THREADS,
            Pace.SETTLED,
            prepare,
            () -> new ParallelSort(data, 2, budget.getAsLong(), setting.scratch())),
        new Case(
            name,
            TWO_SORTS,
            Pace.SETTLED,
            prepare,
            () -> twoSorts(data, budget.getAsLong(), setting.scratch())),
        new Case(
            name,
            ONE_SINK,
            Pace.SETTLED,
            prepare,
            () -> oneSink(data, budget.getAsLong(), 2, setting.scratch())),
        new Case(
            name,
            DUCKDB_TWO,
            Pace.SLOW,
            DuckSort.needs(data),
            () ->
                spills
                    ? DuckSort.onDisk(data, budget.getAsLong(), 2, setting.scratch())
                    : DuckSort.inMemory(data, 2, setting.scratch())));
  }

  /** The machine's limit: two whole sorts at once, which share nothing. */
  private static Trial twoSorts(Dataset data, long budgetBytes, Scratch scratch) {
    Table table = data.table();
    SortOptions options = SortOptions.defaults().tempDirectory(scratch.path());
    Callable<Digest> sort = () -> Sorts.columns(table, budgetBytes, options);
    ExecutorService other = Executors.newSingleThreadExecutor();
    return Trial.of(
            data.columnDigest(),
            () -> {
              Future<Digest> second = other.submit(sort);
              sort.call().require(second.get());
              return second.get();
            })
        .closing(other::close)
        .closing(scratch::close);
  }

  private static Trial oneSink(Dataset data, long budgetBytes, int threads, Scratch scratch) {
    Table table = data.table();
    SortOptions options = SortOptions.defaults().threads(threads).tempDirectory(scratch.path());
    return Trial.of(data.columnDigest(), () -> Sorts.columns(table, budgetBytes, options))
        .closing(scratch::close);
  }

  @Override
  public Ratios ratios(Results results) {
    Ratios ratios = new Ratios();
    for (Results some : List.of(results.matching("[^/]*"), results.matching(".*" + SPILLING))) {
      ratios
          .mean(some, TWO_THREADS, Results.OURS, 1.75)
          .each(some, TWO_THREADS, Results.OURS, Ratios.NO_TARGET);
      ratios
          .mean(some, ONE_SINK, Results.OURS, Ratios.NO_TARGET)
          .mean(some, TWO_THREADS, DUCKDB_TWO, Ratios.NO_TARGET);
    }
    results
        .speedUps(TWO_SORTS, Results.OURS)
        .forEach(
            (name, ratio) ->
                ratios.atLeast(
                    "the machine's speed-up on two sorts of " + name, 2 * ratio, Ratios.NO_TARGET));
    for (Result result : results.all()) {
      if (result.system().equals(TWO_THREADS)) {
        results
            .find(result.workload(), Results.OURS)
            .ifPresent(
                alone ->
                    ratios.atMost(
                        "serial percent of " + result.workload(),
                        100 * result.note(ParallelSort.SERIAL) / alone.nsPerRow(),
                        5));
      }
    }
    results
        .speedUps(Results.OURS, TENFOLD)
        .forEach(
            (name, cost) ->
                ratios.atMost("cost of a row among ten times as many " + name, cost, 1.3));
    return ratios.extraMemory(results);
  }

  @Override
  public List<Chart> charts(Results results) {
    return List.of(Chart.bars(name(), "One thread, two threads, and ten times the rows", results));
  }
}
