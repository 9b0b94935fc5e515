package dev.codeword.forest;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.SpanStage;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.disk.Failures;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.thread.Workers;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.merge.MergeOptions;
import dev.codeword.run.RunSummary;
import dev.codeword.run.RunTarget;
import dev.codeword.run.RunWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One compaction, from setting its memory aside to its last file. The merge and the writers have a
 * share each, so that neither takes what the other was promised.
 */
final class Compaction {
  private static final int USUAL_ROW_BYTES = 1024;

  private final Resources resources = new Resources();
  private final List<RunTarget> started = new ArrayList<>();
  private final MemoryBudget budget;
  private final MergePolicy policy;
  private final CompactionOptions options;

  Compaction(MemoryBudget budget, MergePolicy policy, CompactionOptions options) {
    if (policy.isRead()) {
      throw new IllegalArgumentException(
          "a compaction as of a sequence number would lose all newer versions; use retaining()");
    }
    this.budget = budget;
    this.policy = policy;
    this.options = options;
  }

  static long bytesNeeded(int inputs, MergePolicy policy, CompactionOptions options) {
    int widest = Math.max(0, options.longestRow);
    return options.merge.threads(1).leastBudget(inputs, widest)
        + policy.bytesNeeded(widest)
        + writerBytes(options);
  }

  /** Range tombstones are cut at the keys of two rows, where a file starts and ends. */
  private static long writerBytes(CompactionOptions options) {
    return options.output.leastBudget()
        + 2L * (options.longestRow < 0 ? USUAL_ROW_BYTES : options.longestRow);
  }

  List<RunSummary> run(List<Cursor> inputs, IntFunction<RunTarget> targets) {
    try (resources) {
      MemoryBudget writing = newShare();
      setAside(writing, writerBytes(options));
      BatchSource rows = resources.add(resolve(inputs));
      List<DeletedRange> ranges = rangesOf(rows);
      // A writer holds its own pieces of them.
      setAside(writing, writerBytes(options) + DeletedRange.heapBytes(ranges));
      FileCutter files = new FileCutter(rows, ranges, policy.userKey, options.targetBytes);
      List<RunSummary> summaries = new ArrayList<>();
      while (files.hasNext()) {
        started.add(targets.apply(started.size()));
        try (RunWriter writer = RunWriter.create(writing, started.getLast(), options.output)) {
          writer.addAll(Cursors.wrap(files.next(writer)));
          writer.finish();
          summaries.add(writer.summary().orElseThrow());
        }
      }
      return List.copyOf(summaries);
    } catch (RuntimeException | Error e) {
      started.forEach(target -> Resources.closeAfter(e, () -> target.delete()));
      if (e instanceof BudgetExceededException tooLittle) {
        throw Failures.refused("a compaction", tooLittle);
      }
      throw e;
    }
  }

  private MemoryBudget newShare() {
    MemoryBudget share = budget.share(budget.limit());
    resources.add(() -> share.tryGuarantee(0));
    return share;
  }

  /** Unless the caller has named its longest row, the rows may need less, and get their chance. */
  private void setAside(MemoryBudget share, long bytes) {
    if (!share.tryGuarantee(bytes) && options.longestRow >= 0) {
      throw new BudgetExceededException(
          "it needs %d bytes more, and %d are free; Forest.leastBudget tells the whole"
              .formatted(bytes, share.available()));
    }
  }

  /** Further threads may have half of what is free, and the inputs the rest. */
  private BatchSource resolve(List<Cursor> inputs) {
    int count = inputs.size();
    int widest = Math.max(0, options.longestRow);
    MergeOptions alone = options.merge.threads(1);
    long least = alone.leastBudget(count, widest);
    long threaded = options.merge.leastBudget(count, widest);
    boolean hasThreads = threaded > least && threaded <= budget.available() / 2;
    MemoryBudget share = newShare();
    setAside(share, (hasThreads ? threaded : least) + policy.bytesNeeded(widest));
    Cursor merged =
        Merge.of(share, inputs, hasThreads || options.longestRow < 0 ? options.merge : alone);
    Workers workers = new Workers(1, options.cancelled);
    // Asked ahead of the policy, which may drop any number of rows before it returns one.
    BatchSource watched =
        new SpanStage(Cursors.unwrap(merged)) {
          @Override
          public @Nullable Batch next() {
            Batch batch = input.next();
            if (batch != null) {
              workers.checkCancelled();
            }
            return batch;
          }
        };
    return Resolved.of(share, watched, policy);
  }

  private List<DeletedRange> rangesOf(BatchSource rows) {
    List<DeletedRange> all = Deletions.allOf(rows.deletions());
    resources.reserve(budget, DeletedRange.heapBytes(all));
    return policy.rule instanceof MergePolicy.BySequence rule
        ? rule.snapshots().needed(all, rule.bottommost())
        : all;
  }
}
