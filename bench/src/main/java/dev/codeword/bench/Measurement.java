package dev.codeword.bench;

import dev.codeword.bench.harness.Case;
import dev.codeword.bench.harness.Pace;
import dev.codeword.bench.harness.Setting;
import dev.codeword.bench.harness.Trial;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** The JMH benchmark: it times whichever case its parameters name, and checks every run. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class Measurement {
  static final String NOTE = "note.";

  private static final int MAX_SETTLING_RUNS = 40;

  /** The compiler counts as idle below this part of a run's time. */
  private static final int QUIET_SHARE = 20;

  /** JMH gives a profiler no way to reach the state. */
  private static volatile Map<String, Double> notes = Map.of();

  @Param("sort")
  public String suite;

  @Param("words")
  public String workload;

  @Param("codeword")
  public String system;

  @Param("4000000")
  public int rows;

  @Param("false")
  public boolean quick;

  private Trial trial;

  public Measurement() {}

  @Setup(Level.Trial)
  public void open() throws Exception {
    Case timed =
        Suites.named(suite).cases(new Setting(quick, rows, Options.WORK_FOLDER)).stream()
            .filter(c -> c.workload().equals(workload) && c.system().equals(system))
            .findFirst()
            .orElseThrow();
    trial = timed.open().call();
    if (timed.pace() == Pace.SETTLED) {
      awaitCompiler();
    }
  }

  /** Runs the trial until the compiler has been all but idle during two runs in a row. */
  private void awaitCompiler() throws Exception {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    for (int run = 0, quiet = 0; run < MAX_SETTLING_RUNS && quiet < 2; run++) {
      trial.reset();
      long compiled = compiler.getTotalCompilationTime();
      long start = System.nanoTime();
      trial.run();
      long compiling = TimeUnit.MILLISECONDS.toNanos(compiler.getTotalCompilationTime() - compiled);
      quiet = compiling * QUIET_SHARE < System.nanoTime() - start ? quiet + 1 : 0;
    }
  }

  /** Each run starts with an empty young generation, so that none pays for another's garbage. */
  @Setup(Level.Iteration)
  public void reset() throws Exception {
    trial.reset();
    System.gc();
  }

  @Benchmark
  public void run() throws Exception {
    trial.run();
  }

  @TearDown(Level.Iteration)
  public void check() throws Exception {
    trial.check();
    publish(trial.notes());
  }

  @TearDown(Level.Trial)
  public void close() throws IOException {
    trial.close();
  }

  private static void publish(Map<String, Double> latest) {
    notes = latest;
  }

  /** Carries a trial's notes from the timed JVM to the launcher. */
  public static final class Notes implements InternalProfiler {
    public Notes() {}

    @Override
    public String getDescription() {
      return "The notes of a trial";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

    @Override
    public List<ScalarResult> afterIteration(
        BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
      return notes.entrySet().stream()
          .map(e -> new ScalarResult(NOTE + e.getKey(), e.getValue(), "", AggregationPolicy.MAX))
          .toList();
    }
  }
}
