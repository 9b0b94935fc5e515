package dev.codeword.sort;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.resource.Resources;
import dev.codeword.sort.Reservation.Claim;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The collapsed runs of a sort that has not spilled yet. They stay in memory, and are merged into
 * one when they leave too little room for loads, until even that one is too large.
 */
final class ResidentRuns implements AutoCloseable {
  /** Large chunks keep their number, and so the heap, small whatever the budget. */
  private static final int CHUNKS_PER_BUDGET = 4096;

  private static final int MIN_CHUNK_BYTES = 2048;
  private static final int MAX_CHUNK_BYTES = 4 << 20;

  /** Loads of less than this part of the room make too many runs. */
  private static final int MIN_LOAD_SHARE = 16;

  /**
   * Runs must leave this part of the room free after their merge, or they would soon need another.
   */
  private static final int FREE_SHARE = 5;

  private final Job job;
  private final Claim claim;
  private final SpillWriter writer;
  private final ChunkPool pool;
  private final List<Run> runs = new ArrayList<>();

  ResidentRuns(Job job, Claim claim) {
    this.job = job;
    this.claim = claim;
    writer = new SpillWriter(job);
    pool =
        new ChunkPool(
            job.budget(),
            Math.clamp(claim.room() / CHUNKS_PER_BUDGET, MIN_CHUNK_BYTES, MAX_CHUNK_BYTES));
  }

  List<Run> list() {
    return runs;
  }

  /** Returns what a load of this size takes together with the runs, its own and their merge. */
  long bytesWith(long loadBytes) {
    long partChunks = (runs.size() + 2L) * pool.chunkBytes();
    // A load's rows take less as blocks than they do in the load, with its workspace.
    long chunks = Math.max(pool.heldBytes(), pool.usedBytes() + partChunks + loadBytes);
    return chunks
        + loadBytes
        + Runs.mergeBytes(runs, 1, claim.admitted())
        + job.reservation.readerBytes(claim.admitted());
  }

  /** Keeps rows, which it closes, as the newest run. */
  void add(BatchSource rows) {
    try (rows) {
      var _ = writer.write(rows, new Tape(pool.create(), 0), runs, false);
    }
  }

  private long room() {
    return claim.room() - job.reservation.writerBytes(claim.admitted());
  }

  /** Returns whether loads have become so small that the runs should be merged. */
  boolean isCrowded() {
    return bytesWith(Reservation.MIN_LOAD_BYTES / 2 + room() / MIN_LOAD_SHARE) > room();
  }

  /** Merges the runs into one, and returns whether that left enough room to go on in memory. */
  boolean consolidate(UnaryOperator<BatchSource> collapse) {
    List<Run> inputs = List.copyOf(runs);
    runs.clear();
    add(collapse.apply(Runs.merge(job, inputs, List.of(), 0)));
    new Resources().addAll(inputs.stream().map(Run::tape).toList()).close();
    return pool.usedBytes() <= room() - room() / FREE_SHARE && !isCrowded();
  }

  /** Returns the memory that the runs and their merge take. */
  long bytesToRead() {
    return pool.heldBytes() + Runs.mergeBytes(runs, 1, claim.admitted());
  }

  @Override
  public void close() {
    pool.close();
  }
}
