package dev.codeword.bench.query;

import dev.codeword.bench.chart.Chart;
import dev.codeword.bench.check.Digest;
import dev.codeword.bench.check.Reader;
import dev.codeword.bench.data.Cached;
import dev.codeword.bench.data.Dataset;
import dev.codeword.bench.data.NumberedRows;
import dev.codeword.bench.data.Table;
import dev.codeword.bench.data.Workload;
import dev.codeword.bench.duckdb.DuckIntersect;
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
import dev.codeword.monitor.Statistics;
import dev.codeword.query.SetOperation;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.Sorter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/**
 * The paper's second experiment: INTERSECT of two inputs, with memory for a tenth of one. A time is
 * per row of both inputs together.
 */
public final class IntersectSuite implements Suite {
  private static final List<Workload> WORKLOADS = List.of(Workload.COLUMNS, Workload.INTS);
  private static final String PAPERS_HASH = "paper-hash";
  private static final String FUSED_HASH = "hash";
  private static final String SPILLS = "spills_per_row";

  /** The memory of a row beside its key: a word of a sort's index, or of a hash table. */
  private static final int ROW_OVERHEAD_BYTES = Long.BYTES;

  private static final long MIN_MEMORY_BYTES = 4 << 20;

  private record Query(NumberedRows left, NumberedRows right) {
    /** Each input has 100 million rows at the standard size, and a tenth of that in quick mode. */
    static Query of(Workload workload, Setting setting) {
      long rows = 25L * setting.rows() / (setting.quick() ? 10 : 1);
      return new Query(new NumberedRows(workload, rows, 1), new NumberedRows(workload, rows, 2));
    }

    long memoryBytes() {
      int keyBytes = left.workload() == Workload.INTS ? Long.BYTES : NumberedRows.COLUMNS;
      return Math.max(MIN_MEMORY_BYTES, left.rows() / 10 * (keyBytes + ROW_OVERHEAD_BYTES));
    }

    /** Finds the answer from the numbers that the rows stand for. */
    Iterable<Table> answer() {
      BitSet both = left.numbers();
      both.and(right.numbers());
      return left.rowsOf(both);
    }

    Digest digest() {
      Reader reader = new Reader();
      answer()
          .forEach(
              chunk -> chunk.feed((key, at, length, _, _, _) -> reader.read(key, at, length, 0)));
      return reader.digest();
    }

    /** Two sorts that drop duplicates, each with half of the memory, and their merge. */
    Digest bySorting(SortOptions options) {
      MemoryBudget budget = MemoryBudget.of(memoryBytes());
      Cursor first = sort(left, budget.share(memoryBytes() / 2), options);
      Cursor second = sort(right, budget.share(memoryBytes() / 2), options);
      return Reader.drain(SetOperation.INTERSECT.of(budget, first, second));
    }

    private static Cursor sort(NumberedRows input, MemoryBudget budget, SortOptions options) {
      try (Sorter sorter = Sorter.open(budget, options.distinct())) {
        input.feedColumns(sorter::add);
        return sorter.finish();
      }
    }
  }

  public IntersectSuite() {}

  @Override
  public String name() {
    return "intersect";
  }

  @Override
  public List<Case> cases(Setting setting) {
    return WORKLOADS.stream().flatMap(workload -> cases(workload, setting).stream()).toList();
  }

  private static List<Case> cases(Workload workload, Setting setting) {
    Query query = Query.of(workload, setting);
    long rows = query.left.rows();
    Dataset data = setting.data(workload).withRows(Math.toIntExact(rows));
    Cached tables =
        data.file("intersect.duckdb", file -> DuckIntersect.write(file, query.left, query.right));
    Callable<Long> inDatabase =
        () -> {
          tables.path();
          return 2 * rows;
        };
    String name = workload.label();
    return List.of(
        new Case(
            name,
            Results.OURS,
            Pace.SLOW,
            () -> 2 * rows,
            () ->
                open(
                    query,
                    setting.scratch(),
                    folder -> query.bySorting(SortOptions.defaults().tempDirectory(folder)))),
        hashCase(name, PAPERS_HASH, query, setting),
        hashCase(name, FUSED_HASH, query, setting),
        new Case(
            name,
            "duckdb",
            Pace.SINGLE,
            inDatabase,
            () ->
                DuckIntersect.open(
                    tables.path(), query.answer(), query.memoryBytes(), setting.scratch())));
  }

  private static Case hashCase(String workload, String system, Query query, Setting setting) {
    boolean fused = system.equals(FUSED_HASH);
    Plan plan =
        folder -> HashIntersect.run(query.left, query.right, query.memoryBytes(), folder, fused);
    return new Case(
        workload,
        system,
        Pace.SLOW,
        () -> 2 * query.left.rows(),
        () -> open(query, setting.scratch(), plan));
  }

  private interface Plan {
    Digest run(Path tempFolder) throws IOException;
  }

  /** SQL promises no order, so none is checked. */
  private static Trial open(Query query, Scratch scratch, Plan plan) {
    return Trial.of(query.digest().unordered(), () -> plan.run(scratch.path()).unordered())
        .closing(scratch::close);
  }

  /** Counts the spilled rows in a run of its own, since statistics slow a merge down. */
  @Override
  public Results annotate(Results results, Setting setting) throws IOException {
    Results annotated = results;
    for (Workload workload : WORKLOADS) {
      if (results.find(workload.label(), Results.OURS).isPresent()) {
        Query query = Query.of(workload, setting);
        Statistics statistics = new Statistics();
        try (Scratch scratch = setting.scratch()) {
          query.bySorting(
              SortOptions.defaults().tempDirectory(scratch.path()).statistics(statistics));
        }
        double spills = statistics.get(Statistics.Counter.SPILLED_ROWS) / (2.0 * query.left.rows());
        annotated = annotated.noting(workload.label(), Results.OURS, Map.of(SPILLS, spills));
      }
    }
    return annotated;
  }

  @Override
  public Ratios ratios(Results results) {
    Ratios ratios =
        new Ratios()
            .each(results, PAPERS_HASH, 1)
            .each(results, FUSED_HASH, 1)
            .each(results, "duckdb", 1)
            .extraMemory(results);
    results.all().stream()
        .filter(result -> result.notes().containsKey(SPILLS))
        .forEach(
            result ->
                ratios.atMost(
                    "times a row of " + result.workload() + " spills", result.note(SPILLS), 1));
    return ratios;
  }

  @Override
  public List<Chart> charts(Results results) {
    return List.of(
        Chart.bars(name(), "INTERSECT of two inputs, with memory for a tenth of one", results));
  }
}
