package dev.codeword.sort;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Deferred;
import dev.codeword.internal.collapse.Combine;
import dev.codeword.internal.load.RowStore;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.load.Workspace;
import dev.codeword.internal.merge.Merges;
import dev.codeword.internal.radix.RadixSort;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.thread.Workers;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.monitor.ProgressListener.Phase;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.sort.Reservation.Claim;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Opens the result of a sort, as one stream or several. Rows that are all in memory are sorted
 * there. Otherwise the runs are merged, with the last load straight from memory if there is room.
 */
final class LastMerge {
  /** A combiner's row may have up to this part of the budget. */
  private static final int COMBINED_SHARE = 4;

  private final Job job;
  private final List<RunGenerator> generators;
  private final RunGenerator first;
  private final Claim claim;
  private final int ranges;

  /** The measures of all loads together. */
  private long heldBytes;

  private long rows;
  private int pages;
  private int pageBytes;

  /** The longest row that the last combiner has room for. */
  private int combinedLength;

  LastMerge(Job job, List<RunGenerator> generators, int ranges) {
    this.job = job;
    this.generators = generators;
    this.ranges = ranges;
    first = generators.getFirst();
    claim = first.claim;
  }

  /** Secures the least that several ranges need. If that fails, the sort is as it was. */
  boolean hasRoom() {
    if (ranges == 1) {
      return true;
    }
    measure();
    return job.reservation.tryHoldInAll(leastSpilledBytes())
        || (isInMemory() && job.reservation.tryHoldInAll(leastInMemoryBytes()));
  }

  BudgetExceededException refusal() {
    return new BudgetExceededException(
        "a sort needs %d bytes for %d cursors, and cannot get them of the memory budget's %d; it can go on with fewer"
            .formatted(leastSpilledBytes(), ranges, job.budget().limit()));
  }

  List<BatchSource> open() {
    for (RunGenerator generator : generators) {
      generator.endBackground();
      if (!generator.equals(first)) {
        generator.claim.keepOnly(0);
      }
    }
    if (!claim.tryAdmit(job.reservation.widestRow())) {
      throw new AssertionError("the sort has given up the room for its longest row");
    }
    measure();
    if (isInMemory() && claim.tryHold(leastInMemoryBytes())) {
      return sortInMemory();
    }
    BatchSource beside = generators.size() == 1 && ranges == 1 ? mergeBesideLoad() : null;
    return beside != null ? List.of(beside) : mergeSpilled();
  }

  private void measure() {
    heldBytes = 0;
    rows = 0;
    pages = 0;
    pageBytes = 0;
    long groupBytes = 0;
    for (RunGenerator generator : generators) {
      RowStore store = generator.load().store();
      heldBytes += store.heldBytes();
      rows += store.rows();
      pages += store.pageCount();
      pageBytes = Math.max(pageBytes, store.largestSharedPage());
      groupBytes += generator.groupBytes();
    }
    long longest = Math.min(job.budget().limit() / COMBINED_SHARE, Batch.MAX_ROW_BYTES);
    combinedLength = (int) Math.max(job.reservation.widestRow(), Math.min(groupBytes, longest));
  }

  private boolean isInMemory() {
    return job.tapes.isUnused() && first.resident() == null && rows <= Load.MAX_ROWS;
  }

  private long combinerBytes(int rowLength) {
    return job.combines() ? Combine.bytesNeeded(rowLength) : 0;
  }

  private long leastInMemoryBytes() {
    long workspace =
        ranges == 1
            ? job.ordering.leastBytes(heldBytes, pages, pageBytes, job.reservation.widestRow())
            : RadixSort.leastBytes(heldBytes, pageBytes, ranges);
    return heldBytes + workspace + ranges * combinerBytes(combinedLength);
  }

  private long leastSpilledBytes() {
    int widest = job.reservation.widestRow();
    return ranges * (job.reservation.leastMergeBytes(widest) + combinerBytes(widest));
  }

  private List<BatchSource> sortInMemory() {
    List<Stretch> all = new ArrayList<>(pages);
    for (RunGenerator generator : generators) {
      all.addAll(generator.load().store().stretches());
    }
    int threads = Math.max(ranges, job.workers.threads());
    long bytes =
        claim.holdUpTo(
            leastInMemoryBytes() + Workspace.usefulBytes(threads, pageBytes, Stretch.bytesIn(all)));
    keepOnly(bytes);
    job.count(Counter.ROWS, rows);
    job.count(Counter.RUNS, Math.min(1, rows));
    long free = bytes - heldBytes - ranges * combinerBytes(combinedLength);
    var workspace =
        new Workspace(job.budget(), free, pageBytes, job.reservation.widestRow(), job.workers);
    if (rows == 0) {
      return finishAll(Collections.nCopies(ranges, Merges.of(job.budget(), List.of(), 1, null)), 0);
    }
    return finishAll(
        ranges == 1
            ? List.of(job.ordering.sort(all, workspace))
            : RadixSort.sort(all, workspace, ranges, job.collapses()),
        rows);
  }

  /**
   * Returns the merge of the runs with the last load where it lies, or null if there is no room.
   */
  private @Nullable BatchSource mergeBesideLoad() {
    Load load = first.load();
    if (first.resident() != null && rows > 0 && !claim.tryHold(bytesBesideLoad())) {
      first.makeRun();
      load.close();
      measure();
    }
    ResidentRuns resident = first.resident();
    List<Run> runs = resident == null ? first.spilled.list() : resident.list();
    boolean suits =
        resident != null || (rows > 0 && !runs.isEmpty() && runs.size() < job.settings.maxFanIn);
    if (!suits || !claim.tryHold(bytesBesideLoad())) {
      return null;
    }
    long bytes = bytesBesideLoad();
    keepOnly(bytes);
    job.count(Counter.RUNS, Math.min(1, rows));
    List<BatchSource> later =
        rows > 0 ? List.of(load.sort(load.bytesNeeded(), job.workers)) : List.of();
    job.count(Counter.MERGE_PASSES, runs.size() + later.size() > 1 ? 1 : 0);
    long mergeBytes = resident == null ? mergeBytes(runs) : 0;
    return finishAll(List.of(Runs.merge(job, runs, later, mergeBytes)), Runs.rows(runs) + rows)
        .getFirst();
  }

  private long bytesBesideLoad() {
    ResidentRuns resident = first.resident();
    long runs = resident == null ? mergeBytes(first.spilled.list()) : resident.bytesToRead();
    return runs
        + (rows > 0 ? first.load().bytesNeeded() : heldBytes)
        + combinerBytes(combinedLength);
  }

  private long mergeBytes(List<Run> runs) {
    return Runs.mergeBytes(runs, ranges == 1 ? job.workers.threads() : 1, claim.admitted());
  }

  private List<BatchSource> mergeSpilled() {
    spillLoads();
    measure();
    List<Run> runs = first.spilled.list();
    generators.subList(1, generators.size()).forEach(other -> runs.addAll(other.spilled.list()));
    long each =
        claim.holdUpTo(ranges * (mergeBytes(runs) + combinerBytes(combinedLength))) / ranges;
    long leastMerge = Math.min(mergeBytes(runs), job.reservation.leastMergeBytes(claim.admitted()));
    combinedLength =
        Math.clamp(
            each - leastMerge - combinerBytes(0),
            claim.admitted(),
            Math.max(combinedLength, claim.admitted()));
    long mergeBytes = each - combinerBytes(combinedLength);
    first.spilled.reduce(mergeBytes);
    keepOnly(
        ranges
            * (Math.max(mergeBytes, Runs.mergeBytes(runs, 1, claim.admitted()))
                + combinerBytes(combinedLength)));
    job.count(Counter.MERGE_PASSES, runs.size() > 1 ? 1 : 0);
    if (ranges == 1) {
      return finishAll(List.of(Runs.merge(job, runs, List.of(), mergeBytes)), Runs.rows(runs));
    }
    RunCuts cuts = new RunCuts(job, runs, ranges);
    List<BatchSource> sources = new ArrayList<>();
    for (int i = 0; i < ranges; i++) {
      int range = i;
      sources.add(
          new Deferred(() -> Runs.merge(job, runs, cuts.before(range), cuts.before(range + 1))));
    }
    return finishAll(sources, Runs.rows(runs));
  }

  /** Each load has the room to be spilled. A combiner is called only on the caller's thread. */
  private void spillLoads() {
    List<RunGenerator> others = generators.subList(1, generators.size());
    Workers workers = job.workers.atMost(job.combines() ? 1 : others.size());
    workers.forEach(others.size(), (_, i) -> others.get(i).spillAll(job.workers.atMost(1)));
    first.spillAll(job.workers);
    first.evict();
  }

  private void keepOnly(long bytes) {
    job.reservation.finish(claim, bytes);
  }

  /** Adds the last steps to each range. It takes them over, even if it throws. */
  private List<BatchSource> finishAll(List<BatchSource> sorted, long total) {
    Progress reading = job.progress(Phase.READING, total);
    List<BatchSource> finished = new ArrayList<>(sorted);
    try {
      finished.replaceAll(
          source -> job.collapse(reading.watch(source), combinedLength, Integer.MAX_VALUE));
    } catch (RuntimeException | Error e) {
      Resources.closeAfter(e, new Resources().addAll(finished));
      throw e;
    }
    return finished;
  }
}
