package dev.codeword.spark;

import dev.codeword.run.RunOptions;
import dev.codeword.sort.Sorter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import scala.Option;

/**
 * An order of Spark rows, which sorts a dataset or writes it as run files.
 *
 * {@snippet :
 * Dataset<Row> sorted = SparkSort.by(col("city"), col("year").desc()).sort(rows);
 * }
 *
 * <p>Spark partitions by range, shuffles and retries. Each task sorts its partition off the heap
 * within a budget, spills to the executor's local folders, and frees both however it ends. The
 * order is that of Spark's {@code orderBy} with the same columns; a type that cannot be a key
 * throws {@link IllegalArgumentException} with its name before any task runs.
 *
 * <p>An order is immutable, so threads may share it. It takes batch datasets of a classic session,
 * not those of Spark Connect.
 */
public final class SparkSort {
  private static final long DEFAULT_BUDGET_BYTES = 256 << 20;
  private static final String PAYLOAD = "codeword_payload";

  private final List<Column> keys;
  private final TaskSort.Settings settings;
  private final Function0<RunOptions> runOptions;

  private SparkSort(
      List<Column> keys, TaskSort.Settings settings, Function0<RunOptions> runOptions) {
    this.keys = keys;
    this.settings = settings;
    this.runOptions = runOptions;
  }

  /** Returns the order of these columns or expressions, as {@code orderBy} takes them. */
  public static SparkSort by(Column... keys) {
    if (keys.length == 0) {
      throw new IllegalArgumentException("an order needs at least one column");
    }
    return new SparkSort(
        List.of(keys), new TaskSort.Settings(DEFAULT_BUDGET_BYTES, false), RunOptions::defaults);
  }

  /**
   * Gives each task's sort so much memory, 256 MiB by default. Spark does not count it, so add it,
   * times the executor's cores, to {@code spark.executor.memoryOverhead}.
   */
  public SparkSort budgetBytes(long bytes) {
    if (bytes < 2 * Sorter.MIN_BUDGET_BYTES) {
      throw new IllegalArgumentException(
          "a task needs at least " + 2 * Sorter.MIN_BUDGET_BYTES + " bytes, not " + bytes);
    }
    return new SparkSort(keys, new TaskSort.Settings(bytes, settings.distinct()), runOptions);
  }

  /**
   * Keeps one row of each key: any one, as {@code dropDuplicates} does, or within a partition the
   * first.
   */
  public SparkSort distinct() {
    return new SparkSort(keys, new TaskSort.Settings(settings.budgetBytes(), true), runOptions);
  }

  /** Writes run files with the options that each task gets from {@code options}. */
  public SparkSort runOptions(Function0<RunOptions> options) {
    return new SparkSort(keys, settings, Objects.requireNonNull(options));
  }

  /** Returns all rows in order. Like {@code orderBy}, this runs nothing until an action. */
  public Dataset<Row> sort(Dataset<Row> rows) {
    return replaceSort(rows.orderBy(keys.toArray(Column[]::new)));
  }

  /** Returns each partition in order, with equal keys as they came, and shuffles nothing. */
  public Dataset<Row> sortWithinPartitions(Dataset<Row> rows) {
    return replaceSort(rows.sortWithinPartitions(keys.toArray(Column[]::new)));
  }

  /**
   * Sorts all rows and writes each range partition that has any as a run file with the keys'
   * schema. The folder appears only when it is complete, with one file for each such partition.
   *
   * @param folder a path that Hadoop can write, which all executors share; it must not exist
   * @param payload binary or text, never null; {@code lit("")} for none
   * @return the files, whose keys ascend from each to the next
   */
  public List<String> writeRuns(Dataset<Row> rows, Column payload, String folder)
      throws IOException {
    return write(rows, payload, folder, false);
  }

  /**
   * Does as {@link #writeRuns}, for a store with keys of its own: the order is one ascending column
   * of binary or text, never null, whose bytes are stored as they are.
   */
  public List<String> writeRawRuns(Dataset<Row> rows, Column payload, String folder)
      throws IOException {
    return write(rows, payload, folder, true);
  }

  private List<String> write(Dataset<Row> rows, Column payload, String folder, boolean raw)
      throws IOException {
    var ordered = classic(rows.withColumn(PAYLOAD, payload).orderBy(keys.toArray(Column[]::new)));
    var entries = Plans.keysAndPayload(ordered.queryExecution().analyzed(), PAYLOAD);
    RunTask task = new RunTask(entries, raw, settings, runOptions);
    var session = ordered.sparkSession();
    Configuration hadoop = session.sessionState().newHadoopConf();
    QueryExecution ranges = Plans.dataset(session, entries.plan()).queryExecution();
    try (RunFolder output = new RunFolder(folder, hadoop)) {
      return SQLExecution.withNewExecutionId(
          ranges,
          Option.apply(raw ? "writeRawRuns" : "writeRuns"),
          () -> {
            try {
              return output.commit(task.runOn(ranges.toRdd(), output.attempts()));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private Dataset<Row> replaceSort(Dataset<Row> sortedBySpark) {
    var sorted = classic(sortedBySpark);
    var session = sorted.sparkSession();
    SortOperator.register(session);
    Predicate<LogicalPlan> isCached =
        plan -> session.sharedState().cacheManager().lookupCachedData(session, plan).isDefined();
    return Plans.dataset(
        session, Plans.withCodeword(sorted.queryExecution().analyzed(), settings, isCached));
  }

  private static org.apache.spark.sql.classic.Dataset<Row> classic(Dataset<Row> rows) {
    if (rows instanceof org.apache.spark.sql.classic.Dataset<Row> classic && !rows.isStreaming()) {
      return classic;
    }
    throw new IllegalArgumentException(
        "only a batch dataset of a classic session can be sorted, and this one is "
            + (rows.isStreaming() ? "a stream" : "a " + rows.getClass().getName()));
  }
}
