package dev.codeword.sort;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.block.AlignedOutput;
import dev.codeword.internal.block.BlockRun;
import dev.codeword.internal.block.BlockWriter;
import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.resource.Resources;
import dev.codeword.monitor.Statistics.Counter;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes runs, on one thread. Rows that all follow the run before extend it, as sorted input does.
 */
final class SpillWriter {
  /** A run that ends in a longer key is not extended. */
  private static final int MAX_LAST_KEY_BYTES = 1024;

  /** Runs have fewer marks as they get many, which keeps the heap for all to a few megabytes. */
  private static final int MARKS = 32 * 1024;

  private static final int MAX_MARKS_PER_RUN = 256;

  private final Job job;
  private byte[] lastKey = {};
  private int lastKeyLength;
  private @Nullable Run last;

  SpillWriter(Job job) {
    this.job = job;
  }

  static long bytesNeeded(int blockBytes) {
    return BlockWriter.bytesNeeded(blockBytes) + MAX_LAST_KEY_BYTES;
  }

  /** Writes rows, which it closes, to spill storage, and returns by how many {@code runs} grew. */
  int spill(BatchSource rows, int level, List<Run> runs) {
    try (rows) {
      Tape tape = job.tapes.borrow(level);
      int before = runs.size();
      long length = tape.length();
      job.count(Counter.SPILLED_ROWS, write(rows, tape, runs, level == 0));
      job.count(Counter.SPILLED_BYTES, tape.length() - length);
      job.tapes.giveBack(tape, runs.size() - before);
      return runs.size() - before;
    }
  }

  /**
   * Writes all rows to a tape, and adds their run to {@code runs} or extends the last of those.
   * Returns the number of rows.
   *
   * @param fromLoad whether a new run is one more for the last merge to read from storage
   */
  long write(BatchSource rows, Tape tape, List<Run> runs, boolean fromLoad) {
    Batch batch = rows.next();
    if (batch == null) {
      return 0;
    }
    int marks = Math.clamp(MARKS / (runs.size() + 1), 2, MAX_MARKS_PER_RUN);
    Run before =
        !runs.isEmpty() && endsTape(runs.getLast(), tape) && follows(batch)
            ? runs.removeLast()
            : new Run(
                tape,
                tape.length(),
                BlockRun.empty(
                    fromLoad
                        ? job.reservation.nextRunBlockBytes(job.workers.threads())
                        : job.reservation.blockBytes(),
                    marks));
    try (Arena arena = PooledArena.open(job.budget())) {
      int gathered = job.reservation.gatheredBytes();
      AlignedOutput aligned =
          gathered == 0
              ? null
              : new AlignedOutput(arena.allocate(gathered), tape::append, tape.length());
      BlockWriter blocks =
          new BlockWriter(arena, before.blocks(), aligned == null ? tape::append : aligned);
      for (; batch != null; batch = rows.next()) {
        job.workers.checkCancelled();
        blocks.add(batch);
        keepLastKey(batch);
      }
      last = new Run(tape, before.start(), blocks.finish());
      if (aligned != null) {
        aligned.flush();
      }
    } catch (IOException e) {
      throw Resources.unchecked(e);
    }
    runs.add(last);
    return last.rows() - before.rows();
  }

  private boolean endsTape(Run run, Tape tape) {
    return run.equals(last)
        && run.tape().equals(tape)
        && run.start() + run.blocks().bytes() == tape.length();
  }

  /** Returns whether a first batch continues the last run, and if so codes it against that run. */
  private boolean follows(Batch batch) {
    if (lastKeyLength > MAX_LAST_KEY_BYTES) {
      return false;
    }
    MemorySegment before = MemorySegment.ofArray(lastKey).asSlice(0, lastKeyLength);
    MemorySegment first =
        batch.segment.asSlice(batch.offset(batch.from), batch.keyLength(batch.from));
    int order = KeyWords.compare(before, first);
    if (order > 0 || (order == 0 && job.collapses())) {
      return false;
    }
    batch.setSharedBytes(batch.from, KeyWords.shared(before, first));
    return true;
  }

  private void keepLastKey(Batch batch) {
    lastKeyLength = batch.keyLength(batch.to - 1);
    if (lastKeyLength <= MAX_LAST_KEY_BYTES) {
      if (lastKey.length < lastKeyLength) {
        lastKey = new byte[lastKeyLength];
      }
      MemorySegment.copy(
          batch.segment,
          ValueLayout.JAVA_BYTE,
          batch.offset(batch.to - 1),
          lastKey,
          0,
          lastKeyLength);
    }
  }
}
