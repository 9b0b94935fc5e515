package dev.codeword.run;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.batch.SpanSource;
import dev.codeword.internal.block.BlockDecoder;
import dev.codeword.internal.cache.RegionRing;
import dev.codeword.internal.disk.Failures;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a run file, in either direction. It takes its buffers at the first step. */
final class RunScan implements SpanSource {
  private final Resources resources = new Resources();
  private final MemoryBudget budget;
  private final RowBlocks blocks;
  private OpenRun run;
  private @Nullable BlockDecoder decoder;
  private @Nullable Span sought;
  private boolean reverse;

  /** The heap that is paid for the decoder's batch. */
  private long batchBytes;

  /**
   * In reverse: the block's rows that are still to come, and what the last one shares with them.
   */
  private int rowsAhead;

  private int nextShared;

  RunScan(MemoryBudget budget, OpenRun run, @Nullable RegionRing cache) {
    run.input.checkOpen();
    this.budget = budget;
    this.run = run;
    blocks = resources.add(new RowBlocks(budget, run, cache));
  }

  /**
   * Goes on with another file if its blocks suit the buffers, and returns whether it does. A seek
   * must follow.
   */
  boolean turnTo(OpenRun other) {
    boolean suits = other.footer.blockBytes() == run.footer.blockBytes();
    if (suits) {
      run = other;
      blocks.turnTo(other, other.cache);
    }
    return suits;
  }

  @Override
  public @Nullable Batch next() {
    run.input.checkGoingOn();
    try {
      BlockDecoder rows = decoder == null ? start() : decoder;
      byte[] key = sought == null ? null : move(rows, sought);
      return reverse ? backward(rows, key) : forward(rows, key);
    } catch (BudgetExceededException e) {
      throw Failures.refused("a scan of " + run.input, e);
    } finally {
      blocks.release();
    }
  }

  private BlockDecoder start() {
    int blockBytes = run.footer.blockBytes();
    payForBatch(BlockDecoder.heapBytes(blockBytes));
    decoder = new BlockDecoder(resources.add(PooledArena.open(budget)), blockBytes, blocks);
    if (sought == null) {
      blocks.rewind();
    }
    return decoder;
  }

  private void payForBatch(long bytes) {
    if (bytes > batchBytes) {
      resources.reserve(budget, bytes - batchBytes);
      batchBytes = bytes;
    }
  }

  /** Carries out a seek as far as the block, and returns the key to search that for. */
  private byte @Nullable [] move(BlockDecoder rows, Span span) {
    sought = null;
    reverse = span.reverse();
    rowsAhead = 0;
    nextShared = 0;
    rows.reset();
    byte[] key = reverse ? span.to() : span.from();
    blocks.seek(key, reverse);
    return key;
  }

  private @Nullable Batch forward(BlockDecoder rows, byte @Nullable [] key) {
    if (rows.hasRows()) {
      blocks.hold(false);
      rows.resume();
      return rows.next();
    }
    for (; blocks.next(); blocks.release()) {
      blocks.hold(false);
      rows.start();
      if (key == null) {
        return rows.next();
      }
      if (rows.skipTo(key)) {
        Batch batch = rows.next();
        batch.setSharedBytes(batch.from, 0);
        return batch;
      }
    }
    return null;
  }

  private @Nullable Batch backward(BlockDecoder rows, byte @Nullable [] key) {
    if (rowsAhead > 0) {
      blocks.hold(false);
    }
    for (byte[] end = key; rowsAhead == 0; end = null) {
      blocks.release();
      if (!blocks.next()) {
        return null;
      }
      blocks.hold(false);
      rows.reset();
      rows.start();
      rowsAhead = blocks.block().count();
      rowsAhead -= end != null && rows.skipBelow(end) ? rows.rowsLeft() : 0;
    }
    payForBatch((long) rowsAhead * Batch.BYTES_PER_ROW);
    Batch batch = rows.lastRowsOf(rowsAhead);
    if (nextShared > batch.keyLength(batch.to - 1)) {
      throw blocks.damaged("the row behind a block shares more than its last key has");
    }
    rowsAhead -= batch.size();
    nextShared = batch.flip(nextShared);
    return batch;
  }

  /** Returns the position of the block that the last rows came from. */
  long blockPosition() {
    return blocks.position();
  }

  @Override
  public boolean canSeek() {
    return true;
  }

  @Override
  public boolean canReverse() {
    return true;
  }

  @Override
  public void seek(Span span) {
    seek(span, 0);
  }

  /** Seeks for a scan that has come so many bytes through other files. */
  void seek(Span span, long bytesBefore) {
    sought = span;
    blocks.bytesBefore = bytesBefore;
  }

  long bytesSinceSeek() {
    return blocks.bytesSinceSeek();
  }

  @Override
  public List<Deletions> deletions() {
    if (!run.hasRanges()) {
      return List.of();
    }
    return List.of(
        new Deletions() {
          @Override
          public Part from(byte[] key) {
            return run.ranges().from(key);
          }

          @Override
          public List<DeletedRange> all() {
            return run.ranges().all();
          }
        });
  }

  @Override
  public void close() {
    resources.close();
  }
}
