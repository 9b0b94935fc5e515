package dev.codeword.run;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSink;
import dev.codeword.cursor.UnsortedInputException;
import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes a run file from rows in key order; equal keys are allowed.
 *
 * {@snippet :
 * try (RunWriter writer = RunWriter.create(budget, path)) {
 *   memtable.forEach(writer::add);
 *   writer.finish();
 * }
 * }
 *
 * <p>The rows go to a file named {@code .codeword-*.tmp} beside the target, which is untouched
 * until {@link #finish}. Closing an unfinished writer deletes that file.
 *
 * <p>A row out of order throws {@link UnsortedInputException}, an I/O error {@link
 * java.io.UncheckedIOException}, and an interrupt {@link
 * java.util.concurrent.CancellationException}. Each closes the writer, so that no file ever lacks a
 * row. One thread may use a writer at a time.
 */
public final class RunWriter implements RowSink, AutoCloseable {
  /** Single rows are gathered into batches of this size, which small budgets can afford. */
  private static final int PENDING_BYTES = 4096;

  private static final int PENDING_ROWS = 128;

  private final Resources resources = new Resources();
  private final RunBuilder builder;
  private final BatchBuilder pending;
  private final LastKey lastKey;
  private Map<String, ByteBuffer> properties;
  private byte @Nullable [] firstKey;
  private @Nullable RunSummary summary;
  private boolean finished;
  private @Nullable String whyClosed;
  private @Nullable Throwable failure;

  private RunWriter(MemoryBudget budget, RunTarget target, RunOptions options) {
    builder = resources.add(new RunBuilder(budget, target, options, true));
    pending = resources.add(new BatchBuilder(builder.budget, PENDING_ROWS, PENDING_BYTES));
    lastKey = resources.add(new LastKey(builder.budget));
    properties = options.properties;
  }

  /** Returns what a writer takes beside its builder. */
  static long bytesNeeded(RunOptions options) {
    return BatchBuilder.bytesNeeded(PENDING_ROWS, PENDING_BYTES, options.longestRow)
        + LastKey.bytesNeeded(options.longestRow);
  }

  /** Starts a file with {@link RunOptions#defaults}. */
  public static RunWriter create(MemoryBudget budget, Path path) {
    return create(budget, path, RunOptions.defaults());
  }

  /**
   * Starts a file that will be at {@code path}, in place of any that is there.
   *
   * @param budget pays for {@link RunOptions#leastBudget}, and up to 256 KiB for larger writes if
   *     it has room; the size of the file hardly matters
   */
  public static RunWriter create(MemoryBudget budget, Path path, RunOptions options) {
    return create(budget, FileTarget.replacing(path), options);
  }

  /** Starts a file in a target, which it takes over, and closes even if it throws. */
  public static RunWriter create(MemoryBudget budget, RunTarget target, RunOptions options) {
    return new RunWriter(budget, target, options);
  }

  @Override
  public void add(
      MemorySegment key,
      long keyOffset,
      int keyLength,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    checkOpen();
    Rows.checkedLength(
        key.byteSize(), keyOffset, keyLength, payload.byteSize(), payloadOffset, payloadLength);
    try {
      int at = claim(keyLength, payloadLength);
      Rows.copyIn(key, keyOffset, pending.segment(), at, keyLength);
      Rows.copyIn(payload, payloadOffset, pending.segment(), at + keyLength, payloadLength);
      code(pending.batch(), pending.size() - 1);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
  }

  @Override
  public void add(
      byte[] key,
      int keyOffset,
      int keyLength,
      byte[] payload,
      int payloadOffset,
      int payloadLength) {
    checkOpen();
    Rows.checkedLength(
        key.length, keyOffset, keyLength, payload.length, payloadOffset, payloadLength);
    try {
      int at = claim(keyLength, payloadLength);
      Rows.copyIn(key, keyOffset, pending.segment(), at, keyLength);
      Rows.copyIn(payload, payloadOffset, pending.segment(), at + keyLength, payloadLength);
      code(pending.batch(), pending.size() - 1);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
  }

  /** Adds a range tombstone, at any time and in any order. It is held until the end. */
  public void add(RangeTombstone tombstone) {
    checkOpen();
    DeletedRange range = DeletedRange.of(tombstone.from(), tombstone.to(), tombstone.sequence());
    try {
      builder.add(range);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
  }

  /** Sets a {@linkplain RunOptions#property property} that is known only by now. */
  public void setProperty(String name, byte[] value) {
    checkOpen();
    properties = RunProperties.with(properties, name, value);
  }

  /**
   * Adds all rows of a cursor that has not stepped yet, and closes it. Their codes are stored as
   * they come, so only the first key is compared, with the last one added before. The range
   * tombstones of the runs that it reads come along.
   */
  public void addAll(Cursor rows) {
    try (BatchSource source = Cursors.unwrap(rows)) {
      checkOpen();
      flushPending();
      Batch batch = source.next();
      if (batch != null) {
        code(batch, batch.from);
      }
      for (; batch != null; batch = source.next()) {
        write(batch);
      }
      builder.addRangesOf(source);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
  }

  private int claim(int keyLength, int payloadLength) {
    if (!pending.hasRoomFor(keyLength + payloadLength)) {
      flushPending();
    }
    try {
      return pending.claim(keyLength, payloadLength, 0);
    } catch (BudgetExceededException e) {
      throw builder.refused(e);
    }
  }

  private void code(Batch batch, int row) {
    int shared = lastKey.sharedWithPredecessor(batch, row);
    if (shared < 0) {
      throw new UnsortedInputException(builder.rows() + row - batch.from);
    }
    batch.setSharedBytes(row, shared);
  }

  private void flushPending() {
    if (pending.size() > 0) {
      write(pending.batch());
      pending.clear();
    }
  }

  private void write(Batch batch) {
    if (firstKey == null) {
      firstKey =
          batch
              .segment
              .asSlice(batch.offset(batch.from), batch.keyLength(batch.from))
              .toArray(ValueLayout.JAVA_BYTE);
    }
    builder.add(batch);
    try {
      lastKey.keepLastOf(batch);
    } catch (BudgetExceededException e) {
      throw builder.refused(e);
    }
  }

  /** Returns the number of rows added. */
  public long rowCount() {
    return builder.rows() + pending.size();
  }

  /** Returns the size of the file so far, give or take a few blocks; once finished, exactly. */
  public long sizeBytes() {
    return builder.sizeBytes();
  }

  /**
   * Completes the file, forces it to the device, renames it to its path in one step, forces the
   * folder, and closes this writer. Whatever fails or crashes, the path holds either what it held
   * before or the complete new file. After a throw it holds the former, unless only the forcing of
   * the folder failed, as the message then says. A target of your own is committed instead.
   */
  public void finish() {
    checkOpen();
    try {
      flushPending();
      builder.finish(properties);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
    whyClosed = "the run file is finished";
    finished = true;
    byte[] last = firstKey == null ? null : lastKey.toArray();
    summary =
        RunSummary.covering(firstKey, last, rowCount(), builder.ranges, sizeBytes()).orElse(null);
    resources.close();
  }

  /**
   * Returns the summary of the finished file, unless it has neither rows nor range tombstones.
   *
   * @throws IllegalStateException unless {@link #finish} has succeeded
   */
  public Optional<RunSummary> summary() {
    if (!finished) {
      throw new IllegalStateException("only a finished run file has a summary", failure);
    }
    return Optional.ofNullable(summary);
  }

  /** Discards the rows, unless the file is finished. Closing again does nothing. */
  @Override
  public void close() {
    if (whyClosed == null) {
      whyClosed = "the run writer is closed";
    }
    // Another thread may still be adding, though it should not.
    PooledArena.closeInUse(resources::close);
  }

  private void fail(Throwable cause) {
    if (whyClosed == null) {
      failure = cause;
      whyClosed = "the run writer failed earlier: " + cause;
      Resources.closeAfter(cause, resources);
    }
  }

  private void checkOpen() {
    if (whyClosed != null) {
      throw new IllegalStateException(whyClosed, failure);
    }
  }
}
