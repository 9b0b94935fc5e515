package dev.codeword.sort;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.PassThrough;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.sort.Reservation.Claim;
import dev.codeword.sort.SortOptions.Settings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The course of one sort: its sinks open and close, and then it is finished or given up. */
final class Sort {
  /** The sorter's own sink. */
  final SortSink first;

  private final Job job;

  /** Guarded by this, like the next five. */
  private final List<SortSink> sinks = new ArrayList<>(1);

  /** Closed sinks whose rows are still in memory. */
  private final Deque<SortSink> resting = new ArrayDeque<>(0);

  /** Opening a sink may spill the rows that finishing would sort, so each excludes the other. */
  private int sinksOpening;

  private boolean finishing;
  private volatile @Nullable String whyClosed;
  private @Nullable Throwable failure;

  Sort(MemoryBudget budget, Settings settings) {
    job = new Job(budget, settings);
    Claim claim = job.reservation.tryClaim();
    if (claim == null) {
      throw job.reservation.noClaim("a sort", "give each sort a share");
    }
    first = new SortSink(this, job, new RunGenerator(job, claim, true));
    sinks.add(first);
  }

  SortSink openSink() {
    synchronized (this) {
      requireOpen();
      if (finishing) {
        throw new IllegalStateException("the sorter is being finished, and takes no more sinks");
      }
      sinksOpening++;
    }
    try {
      return addSink();
    } finally {
      synchronized (this) {
        sinksOpening--;
      }
    }
  }

  private SortSink addSink() {
    Claim claim = job.reservation.tryClaim();
    try {
      while (claim == null && spillClosedSink()) {
        claim = job.reservation.tryClaim();
      }
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
    synchronized (this) {
      requireOpen();
      if (claim == null) {
        throw job.reservation.noClaim("a sink", "the sort goes on with those that it has");
      }
      sinks.add(new SortSink(this, job, new RunGenerator(job, claim, false)));
      return sinks.getLast();
    }
  }

  synchronized void keepClosedSink(SortSink sink) {
    resting.add(sink);
  }

  /** Spills the rows of a closed sink, and returns whether there was one that had any in memory. */
  boolean spillClosedSink() {
    SortSink sink;
    synchronized (this) {
      sink = resting.poll();
    }
    if (sink != null) {
      synchronized (sink.generator) {
        requireOpen();
        sink.spillForGood(job.workers.atMost(1));
      }
    }
    return sink != null;
  }

  long spill() {
    for (boolean more = true; more; ) {
      more = first.work(this::spillClosedSink);
    }
    return first.spill();
  }

  void addRun(BatchSource sorted) {
    try (sorted) {
      if (!sorted.deletions().isEmpty()) {
        throw new IllegalArgumentException(
            "a sort cannot keep a run's range tombstones, and the rows that they delete would"
                + " return; use Forest.compact");
      }
      var _ =
          first.work(
              () -> {
                job.loading.add(first.takeUnreported());
                return job.workers.cancellably(
                    () -> {
                      first.generator.addRun(job.loading.watch(sorted));
                      return this;
                    });
              });
    }
  }

  /** Returns all rows in order, as so many ranges. Closing the last of those frees everything. */
  List<BatchSource> finish(int ranges) {
    List<RunGenerator> generators = generatorsToFinish();
    try {
      LastMerge last = new LastMerge(job, generators, ranges);
      List<BatchSource> sources = first.work(() -> last.hasRoom() ? handOn(last) : List.of());
      if (sources.isEmpty()) {
        throw last.refusal();
      }
      return sources;
    } catch (RuntimeException | Error e) {
      synchronized (this) {
        finishing = false;
      }
      throw e;
    }
  }

  private synchronized List<RunGenerator> generatorsToFinish() {
    requireOpen();
    if (sinksOpening > 0) {
      throw new IllegalStateException("a sink is being opened; close all sinks before finishing");
    }
    List<RunGenerator> generators = new ArrayList<>(sinks.size());
    for (SortSink sink : sinks) {
      if (!sink.isClosed() && !sink.equals(first)) {
        throw new IllegalStateException(
            "sink " + generators.size() + " is still open; close all sinks before finishing");
      }
      generators.add(sink.generator);
    }
    finishing = true;
    return generators;
  }

  private List<BatchSource> handOn(LastMerge last) {
    job.workers.checkCancelled();
    job.loading.end(first.takeUnreported());
    List<BatchSource> sources = last.open();
    synchronized (this) {
      if (whyClosed != null) {
        new Resources().addAll(sources).close();
        requireOpen();
      }
      whyClosed = "the sorter is finished; reset it for more rows";
      first.finish();
    }
    if (sources.size() == 1) {
      return List.of(new Share(sources.getFirst(), null));
    }
    AtomicInteger readers = new AtomicInteger(sources.size());
    return sources.stream().<BatchSource>map(source -> new Share(source, readers)).toList();
  }

  /** One cursor's rows, and its hold on the finished sort's memory and files. */
  private final class Share extends PassThrough {
    /** Counts the open cursors, if there are several. */
    private final @Nullable AtomicInteger readers;

    private final AtomicBoolean released = new AtomicBoolean();

    Share(BatchSource rows, @Nullable AtomicInteger readers) {
      super(rows);
      this.readers = readers;
    }

    @Override
    public void close() {
      try {
        input.close();
      } catch (RuntimeException | Error e) {
        Resources.closeAfter(e, this::release);
        throw e;
      }
      release();
    }

    private void release() {
      if (released.getAndSet(true)) {
        return;
      }
      if (readers == null) {
        free();
      } else if (readers.decrementAndGet() == 0) {
        // Another cursor may have been closed under its reader.
        PooledArena.closeInUse(Sort.this::free);
      }
    }
  }

  boolean isOpen() {
    return whyClosed == null;
  }

  void requireOpen() {
    if (whyClosed != null) {
      synchronized (this) {
        throw new IllegalStateException(whyClosed, failure);
      }
    }
  }

  /** Ends the sort for a failure. If it has ended already, that is the cause, and is thrown. */
  void fail(Throwable cause) {
    if (end("the sorter failed earlier: " + cause, cause)) {
      Resources.closeAfter(cause, this::free);
    } else {
      requireOpen();
    }
  }

  /** Discards the rows, unless they have been handed on. */
  void close() {
    if (isOpen() && end("the sorter is closed", null)) {
      free();
    }
  }

  private synchronized boolean end(String why, @Nullable Throwable cause) {
    if (whyClosed != null) {
      return false;
    }
    failure = cause;
    whyClosed = why;
    job.aborted = true;
    return true;
  }

  /** The list of sinks no longer changes. Each is freed once its thread has let go of it. */
  private void free() {
    try (Reservation _ = job.reservation;
        Tapes _ = job.tapes;
        Resources others = sinks.size() == 1 ? null : new Resources()) {
      for (int i = sinks.size() - 1; others != null && i > 0; i--) {
        others.add(sinks.get(i)::free);
      }
      first.free();
    }
  }
}
