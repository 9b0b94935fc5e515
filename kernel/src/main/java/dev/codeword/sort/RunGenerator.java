package dev.codeword.sort;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Stage;
import dev.codeword.internal.collapse.Combine;
import dev.codeword.internal.thread.Workers;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.sort.Reservation.Claim;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one sink: a load that is being filled, and the runs that earlier loads have become.
 * Callers hold its lock, except to add rows where there is room.
 */
final class RunGenerator implements Load.Grant, AutoCloseable {
  /** Rows are combined early while they stay within this part of a load, up to a limit. */
  private static final int COMBINED_SHARE = 32;

  private static final int MAX_COMBINED_BYTES = 1 << 20;

  /** Small loads are used while their runs need no more than this part of the last merge's room. */
  private static final int BACKGROUND_SHARE = 2;

  final Claim claim;
  final SpilledRuns spilled;

  private final Job job;
  private final Load ownLoad;

  /** The load being filled: the own one, or one of the background's. */
  private Load load;

  private @Nullable BackgroundSpills background;

  /** Present while the first sink of a sort that collapses rows has not spilled. */
  private @Nullable ResidentRuns resident;

  /** The length up to which rows can be combined within what was last granted. */
  private int combinedLength = Reservation.USUAL_ROW_BYTES;

  /** No key has more bytes than this in all runs together. */
  private long groupBytes;

  private boolean backgroundTried;

  RunGenerator(Job job, Claim claim, boolean first) {
    this.job = job;
    this.claim = claim;
    spilled = new SpilledRuns(job, claim);
    ownLoad = new Load(job, this);
    load = ownLoad;
    resident = first && job.collapses() ? new ResidentRuns(job, claim) : null;
  }

  Load load() {
    return load;
  }

  /** Returns the runs in memory, if there are any. */
  @Nullable ResidentRuns resident() {
    return resident == null || resident.list().isEmpty() ? null : resident;
  }

  /** Returns a bound on the row that a combiner can make of any key's rows. */
  long groupBytes() {
    return groupBytes + load.store().heldBytes();
  }

  @Override
  public long room() {
    return claim.room();
  }

  @Override
  public boolean tryHold(long loadBytes) {
    if (job.combines() && loadBytes <= claim.room()) {
      var _ = claim.tryAdmit((int) Math.min(loadBytes / COMBINED_SHARE, MAX_COMBINED_BYTES));
    }
    long writing = job.reservation.writerBytes(claim.admitted());
    boolean held =
        claim.tryHold(writing + (resident == null ? loadBytes : resident.bytesWith(loadBytes)));
    combinedLength = held ? claim.admitted() : combinedLength;
    return held;
  }

  /**
   * Makes room in the load for a row that the claim has admitted.
   *
   * @param reclaim frees other memory of the sort, and returns whether there was any
   */
  void makeRoomFor(int keyLength, int payloadLength, BooleanSupplier reclaim) {
    claim.setLoading(true);
    while (!load.makeRoomFor(keyLength, payloadLength)) {
      if (background != null) {
        exchangeLoad(background);
      } else if (load.rows() > 0) {
        if (!reclaim.getAsBoolean() && !(claim.isStarved() && job.handover.await())) {
          makeRun();
          startBackground();
        }
      } else if (load.holdsMemory()) {
        load.close();
      } else if (resident != null) {
        load.close();
        if (resident.list().size() < 2 || !resident.consolidate(this::collapse)) {
          evict();
        }
      } else {
        throw new AssertionError("an admitted row has no room");
      }
    }
  }

  /** The first load is as large as can be, since it may be the only one. Then they overlap. */
  private void startBackground() {
    boolean possible = job.workers.threads() > 1 && !job.combines() && resident == null;
    if (possible && !backgroundTried && !claim.hasRivals()) {
      backgroundTried = true;
      background = BackgroundSpills.tryOpen(job, claim);
      if (background != null) {
        ownLoad.close();
        load = background.take();
      }
    }
  }

  private void exchangeLoad(BackgroundSpills spills) {
    long fanIn =
        Math.min(
            job.settings.maxFanIn, claim.room() / job.reservation.readerBytes(claim.admitted()));
    if (load.rows() == 0 || spills.runCount() >= fanIn / BACKGROUND_SHARE || claim.hasRivals()) {
      endBackground();
    } else {
      spills.submit(load);
      load = spills.take();
    }
  }

  /** Waits until all loads are runs, the one that is being filled included. */
  void endBackground() {
    if (background != null) {
      spilled.list().addAll(background.drain(load));
      load = ownLoad;
      background.close();
      background = null;
    }
  }

  /** Turns the load, which has rows, into a run. */
  void makeRun() {
    if (resident == null) {
      job.handover.during(claim, this::spillAndShare);
      thinOut();
      return;
    }
    addMeasured(load.sort(load.bytesNeeded(), job.workers), combinedLength, resident::add);
    job.count(Counter.RUNS, 1);
    load.clear();
    if (!tryHold(load.bytesNeeded())) {
      load.close();
      if (resident.isCrowded() && !resident.consolidate(this::collapse)) {
        evict();
      }
    }
  }

  private void spillAndShare() {
    long writing = job.reservation.writerBytes(combinedLength);
    spillLoad(
        claim.holdUpTo(writing + load.usefulBytes(job.workers.threads())) - writing, job.workers);
    if (claim.isOverItsShare()) {
      load.close();
      claim.shrink();
    }
  }

  private void spillLoad(long bytes, Workers workers) {
    addMeasured(load.sort(bytes, workers), combinedLength, this::spillRun);
    load.clear();
  }

  private void spillRun(BatchSource rows) {
    job.count(Counter.RUNS, spilled.add(rows));
  }

  /** Collapses sorted rows for a run, and notes the most bytes that one key is left with. */
  private void addMeasured(BatchSource sorted, int rowLength, Consumer<BatchSource> run) {
    BatchSource collapsed = job.collapse(sorted, rowLength, rowLength);
    run.accept(spilled.admitting(collapsed));
    groupBytes += collapsed instanceof Combine combined ? combined.largestGroup() : 0;
  }

  private BatchSource collapse(BatchSource rows) {
    return spilled.collapse(rows, combinedLength);
  }

  private void thinOut() {
    if (spilled.isCrowded()) {
      load.close();
      spilled.thinOut();
    }
  }

  /** Adds sorted rows, which it takes over, as a run behind the rows so far. */
  void addRun(BatchSource sorted) {
    try (sorted) {
      spillAll(job.workers);
      evict();
      addMeasured(Stage.observing(sorted, this::admitAndCount), claim.admitted(), this::spillRun);
    }
    thinOut();
  }

  private void admitAndCount(Batch batch) {
    spilled.admit(batch);
    job.count(Counter.ROWS, batch.size());
  }

  /** Moves all rows to spill storage and frees their memory. It takes no more than it has. */
  void spillAll(Workers workers) {
    endBackground();
    if (resident() != null || load.rows() > 0) {
      if (resident != null && load.rows() > 0) {
        makeRun();
      }
      evict();
    }
    if (load.rows() > 0) {
      spillLoad(load.bytesNeeded(), workers);
    }
    load.close();
  }

  /** Moves the resident runs to spill storage as one, and gives their memory to the loads. */
  void evict() {
    try (ResidentRuns runs = resident) {
      resident = null;
      if (runs != null && !runs.list().isEmpty()) {
        var _ = spilled.add(collapse(Runs.merge(job, runs.list(), List.of(), 0)));
      }
    }
  }

  @Override
  public void close() {
    try (ownLoad;
        ResidentRuns _ = resident;
        BackgroundSpills _ = background) {
      load = ownLoad;
    }
  }
}
