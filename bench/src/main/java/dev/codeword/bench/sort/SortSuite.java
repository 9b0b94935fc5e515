package dev.codeword.bench.sort;

import dev.codeword.bench.chart.Chart;
import dev.codeword.bench.check.Digest;
import dev.codeword.bench.check.Reader;
import dev.codeword.bench.data.Dataset;
import dev.codeword.bench.data.Table;
import dev.codeword.bench.data.Workload;
import dev.codeword.bench.duckdb.DuckSort;
import dev.codeword.bench.harness.Case;
import dev.codeword.bench.harness.Pace;
import dev.codeword.bench.harness.Setting;
import dev.codeword.bench.harness.Suite;
import dev.codeword.bench.harness.Trial;
import dev.codeword.bench.report.Ratios;
import dev.codeword.bench.report.Results;
import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.sort.RunGeneration;
import dev.codeword.sort.SortOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Sorts in memory, on one thread, from columns to columns. */
public final class SortSuite implements Suite {
  static final List<Workload> WORKLOADS =
      Stream.concat(Workload.SIX.stream(), Workload.TYPED.stream()).toList();

  /** A quick run times the other workloads against DuckDB alone. */
  private static final List<Workload> WITH_ALL_PEERS =
      List.of(
          Workload.INTS,
          Workload.MANY_INTS,
          Workload.DOUBLES,
          Workload.TIMES,
          Workload.WORDS,
          Workload.LINEITEM);

  private static final String TOURNAMENT = "tournament";

  public SortSuite() {}

  @Override
  public String name() {
    return "sort";
  }

  @Override
  public List<Case> cases(Setting setting) {
    return WORKLOADS.stream()
        .flatMap(workload -> cases(setting, setting.data(workload)).stream())
        .toList();
  }

  private static List<Case> cases(Setting setting, Dataset data) {
    SortOptions defaults = SortOptions.defaults();
    List<Case> cases = new ArrayList<>();
    cases.add(columns(data, Results.OURS, Pace.FAST, defaults));
    cases.add(columns(data, Results.OURS + Case.DEFAULT_VECTORS, Pace.FAST, defaults));

    cases.add(
        columns(data, TOURNAMENT, Pace.MEDIUM, defaults.runGeneration(RunGeneration.TOURNAMENT)));
    cases.add(
        new Case(
            data.label(),
            "duckdb",
            Pace.SLOW,
            DuckSort.needs(data),
            () -> DuckSort.inMemory(data, 1, setting.scratch())));
    if (setting.quick() && !WITH_ALL_PEERS.contains(data.workload())) {
      return cases;
    }
    cases.add(rows(data, "rows"));
    cases.add(
        of(
            data,
            "jdk",
            Pace.SLOW,
            table ->
                Sorts.isNumbers(table)
                    ? Trial.of(data.columnDigest(), () -> Sorts.jdkNumbers(table))
                    : Trial.of(data.digest(), () -> Sorts.jdk(table))));
    cases.add(of(data, "lucene", Pace.SLOW, table -> lucene(table, data.digest())));
    cases.add(
        new Case(
            data.label(),
            "ips4o",
            Pace.SLOW,
            Case.needs(data, Ips4o.library(setting)),
            () -> new Ips4o(setting, data)));
    return cases;
  }

  /** Returns a case of Codeword's sort with the batch calls, encoding and decoding included. */
  static Case columns(Dataset data, String system, Pace pace, SortOptions options) {
    return of(
        data,
        system,
        pace,
        table ->
            Trial.of(
                data.columnDigest(), () -> Sorts.columns(table, Setting.AMPLE_BYTES, options)));
  }

  /** The same with the calls for one row at a time. Raw rows are read where they lie. */
  static Case rows(Dataset data, String system) {
    return of(
        data,
        system,
        Pace.MEDIUM,
        table -> {
          Supplier<Cursor> sort =
              () -> Sorts.rows(table, 0, table.rows(), MemoryBudget.of(Setting.AMPLE_BYTES));
          return table.format().isTyped()
              ? Trial.of(
                  Sorts.decodedRows(data.sortedTable()), () -> Sorts.decodeRows(table, sort.get()))
              : Trial.of(data.digest(), () -> Reader.drain(sort.get()));
        });
  }

  static Case of(Dataset data, String system, Pace pace, Function<Table, Trial> open) {
    Callable<Long> prepare = () -> Math.min(data.digest().rows(), data.columnDigest().rows());
    return new Case(data.label(), system, pace, prepare, () -> open.apply(data.table()));
  }

  private static Trial lucene(Table table, Digest expected) {
    return Trial.of(expected, () -> Sorts.lucene(table, expected.bytes()));
  }

  @Override
  public Ratios ratios(Results results) {
    Ratios ratios =
        new Ratios()
            .mean(results, Results.OURS, "duckdb", 2.5)
            .each(results, "duckdb", 1.2)
            .mean(results, TOURNAMENT, "duckdb", 1);
    for (String system : List.of(Results.OURS + Case.DEFAULT_VECTORS, "rows")) {
      ratios.mean(results, system, "duckdb", Ratios.NO_TARGET);
    }
    for (String peer : List.of("jdk", "lucene", "ips4o")) {
      ratios
          .mean(results, Results.OURS, peer, Ratios.NO_TARGET)
          .each(results, peer, Ratios.NO_TARGET);
    }
    return ratios.allocation(results);
  }

  @Override
  public List<Chart> charts(Results results) {
    return List.of(Chart.bars(name(), "Sort in memory, on one thread", results));
  }
}
