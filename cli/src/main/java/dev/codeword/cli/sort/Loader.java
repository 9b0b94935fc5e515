package dev.codeword.cli.sort;

import dev.codeword.cli.format.Format;
import dev.codeword.cli.format.RowReader;
import dev.codeword.cli.io.CommandException;
import dev.codeword.cli.io.Input;
import dev.codeword.cli.io.Threads;
import dev.codeword.cursor.RowSink;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.SortSink;
import dev.codeword.sort.Sorter;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads inputs into a sorter. Large files are cut into parts, each with a thread and a sink of its
 * own. Sinks are opened in the order of the parts, which keeps the sort stable.
 */
final class Loader {
  /** A smaller part is read before another thread is up to speed. */
  private static final long MIN_PART_BYTES = 1 << 20;

  /** With less for each, sinks make more runs than they are worth. */
  private static final long MIN_SINK_BYTES = 4 << 20;

  private final Job job;
  private final List<Input> inputs;
  private final Format format;

  /** Whether a file has been cut. Later rows need sinks too, since the sorter's own come first. */
  private boolean cut;

  Loader(Job job, List<Input> inputs, Format format) {
    this.job = job;
    this.inputs = inputs;
    this.format = format;
  }

  /** Returns a sorter that has all rows, within {@code bytes} of the job's budget. */
  Sorter load(SortOptions options, long bytes) {
    MemoryBudget share = job.budget.share(bytes - format.growthBytes(bytes));
    boolean repeatable = inputs.stream().allMatch(input -> input.file().isPresent());
    int threads = repeatable ? threads(job, share.limit()) : 1;
    long rowsBefore = job.counted(Counter.ROWS);
    try {
      return fill(Sorter.open(share, options), threads);
    } catch (CommandException | BudgetExceededException e) {
      if (!cut && (threads == 1 || e instanceof CommandException)) {
        throw e;
      }
    }
    // Only a reader that starts at the top knows whether there is a fault, and on which line.
    inputs.forEach(Input::rewind);
    job.count(Counter.ROWS, rowsBefore - job.counted(Counter.ROWS));
    cut = false;
    return fill(Sorter.open(share, options), 1);
  }

  /** Returns how many threads may read within so many bytes. */
  static int threads(Job job, long bytes) {
    return Math.clamp(bytes / MIN_SINK_BYTES, 1, job.threads);
  }

  static int parts(Input input, int threads) {
    return Math.clamp(input.size() / MIN_PART_BYTES, 1, threads);
  }

  private Sorter fill(Sorter sorter, int threads) {
    try {
      for (Input input : inputs) {
        List<RowReader> readers = format.open(input, job.bufferBytes(), parts(input, threads));
        cut |= readers.size() > 1;
        try {
          if (cut) {
            readSideBySide(readers, sorter);
          } else {
            readAll(readers.getFirst(), sorter);
          }
        } finally {
          readers.forEach(RowReader::close);
        }
      }
      return sorter;
    } catch (RuntimeException | Error e) {
      sorter.close();
      throw e;
    }
  }

  private void readSideBySide(List<RowReader> readers, Sorter sorter) {
    List<Runnable> tasks = new ArrayList<>();
    for (RowReader reader : readers) {
      SortSink sink = sorter.openSink();
      tasks.add(
          () -> {
            readAll(reader, sink);
            sink.close();
          });
    }
    try {
      Threads.runAll(tasks, sorter::close);
    } catch (IllegalStateException e) {
      // A thread can hear that the sort has failed before the one that met the fault has thrown.
      throw e.getCause() instanceof RuntimeException fault ? fault : e;
    }
  }

  private void readAll(RowReader reader, RowSink sink) {
    try {
      reader.readAll(sink);
    } catch (BudgetExceededException e) {
      throw job.overBudget(reader, e);
    }
  }
}
