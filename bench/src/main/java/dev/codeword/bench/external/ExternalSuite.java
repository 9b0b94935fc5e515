package dev.codeword.bench.external;

import dev.codeword.bench.chart.Chart;
import dev.codeword.bench.check.Reader;
import dev.codeword.bench.data.Dataset;
import dev.codeword.bench.data.Workload;
import dev.codeword.bench.duckdb.DuckSort;
import dev.codeword.bench.harness.Case;
import dev.codeword.bench.harness.Pace;
import dev.codeword.bench.harness.Scratch;
import dev.codeword.bench.harness.Setting;
import dev.codeword.bench.harness.Suite;
import dev.codeword.bench.harness.Trial;
import dev.codeword.bench.report.Ratios;
import dev.codeword.bench.report.Results;
import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.Sorter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Sorts files of ten times the budget, on one thread. */
public final class ExternalSuite implements Suite {
  private static final int DATA_PER_BUDGET = 10;
  private static final String TO_FILE = "to-file";
  private static final String INTROSORT = "lucene-introsort";

  public ExternalSuite() {}

  @Override
  public String name() {
    return "external";
  }

  @Override
  public List<Case> cases(Setting setting) {
    return Stream.of(Workload.ASCII_RECORDS, Workload.WORDS, Workload.PATHS)
        .flatMap(workload -> cases(setting, setting.data(workload)).stream())
        .toList();
  }

  private static List<Case> cases(Setting setting, Dataset data) {
    String name = data.label();
    Callable<Long> text = Case.needs(data, TextFile.of(data));
    return List.of(
        new Case(name, Results.OURS, Pace.MEDIUM, text, () -> streaming(data, setting.scratch())),
        new Case(name, TO_FILE, Pace.MEDIUM, text, () -> toFile(data, setting.scratch())),
        new Case(
            name,
            "duckdb",
            Pace.MEDIUM,
            DuckSort.needs(data),
            () -> DuckSort.onDisk(data, budget(data), 1, setting.scratch())),
        new Case(
            name,
            "lucene",
            Pace.MEDIUM,
            text,
            () -> new LuceneSort(data, budget(data), true, setting.scratch())),
        new Case(
            name,
            INTROSORT,
            Pace.MEDIUM,
            text,
            () -> new LuceneSort(data, budget(data), false, setting.scratch())),
        new Case(
            name,
            "gnu",
            Pace.MEDIUM,
            text,
            () ->
                FileSort.byCommand(
                    data,
                    setting.scratch(),
                    "sort",
                    "--parallel=1",
                    "--batch-size=128",
                    "--buffer-size=" + budget(data) + "b")));
  }

  private static long budget(Dataset data) {
    return Math.max(Sorter.MIN_BUDGET_BYTES, data.digest().bytes() / DATA_PER_BUDGET);
  }

  /** Loads the lines that GNU sort reads. */
  private static Callable<Cursor> sorter(Dataset data, Scratch scratch) {
    Path input = TextFile.of(data).path();
    long budget = budget(data);
    SortOptions options = SortOptions.defaults().tempDirectory(scratch.path());
    return () -> {
      try (Sorter sorter = Sorter.open(MemoryBudget.of(budget), options)) {
        TextFile.feed(input, TextFile.keyBytes(data), sorter::add);
        return sorter.finish();
      }
    };
  }

  /** Reads the last merge as it streams, as DuckDB does. */
  private static Trial streaming(Dataset data, Scratch scratch) {
    Callable<Cursor> sort = sorter(data, scratch);
    return Trial.of(data.digest(), () -> Reader.drain(sort.call())).closing(scratch::close);
  }

  /** Writes a file, as Lucene and GNU sort must. */
  private static Trial toFile(Dataset data, Scratch scratch) {
    Callable<Cursor> sort = sorter(data, scratch);
    return new FileSort(data, scratch, output -> TextFile.write(sort.call(), output));
  }

  @Override
  public Ratios ratios(Results results) {
    return new Ratios()
        .each(results, "duckdb", 3)
        .each(results, TO_FILE, "lucene", 3)
        .each(results, TO_FILE, INTROSORT, 3)
        .each(results, TO_FILE, "gnu", 2)
        .extraMemory(results)
        .allocation(results);
  }

  @Override
  public List<Chart> charts(Results results) {
    return List.of(Chart.bars(name(), "Sort of ten times the budget, on one thread", results));
  }
}
