package dev.codeword.run;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.block.AlignedOutput;
import dev.codeword.internal.block.BlockEncoder;
import dev.codeword.internal.block.BlockFormat;
import dev.codeword.internal.block.BlockFramer;
import dev.codeword.internal.disk.Failures;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.thread.Workers;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lays out a run file from batches whose codes are right. Closing it unfinished discards it. */
final class RunBuilder implements BlockEncoder.Target, AutoCloseable {
  private static final int MIN_WRITE_BYTES = 4 * 1024;

  /** Writes of this size are cheap for the page cache, and their buffer still fits in L2. */
  private static final int MAX_WRITE_BYTES = 256 * 1024;

  private final Resources resources = new Resources();
  private final Workers caller = new Workers(1, () -> false);
  private final RunTarget target;
  private final RunOptions options;

  /** A share in which all that the file needs is set aside from the start. */
  final MemoryBudget budget;

  final List<DeletedRange> ranges = new ArrayList<>();
  private final AlignedOutput output;
  private final BlockFramer framer;
  private final BlockEncoder encoder;
  private final IndexWriter index;
  private final @Nullable FilterWriter filter;
  private final @Nullable Compressor compressor;
  private long guaranteed;
  private long rangeBytes;
  private long rows;
  private long blocks;

  /** The first row of the current batch that the filter has not seen. */
  private int unfiltered;

  /** Takes over a target, even if it throws, and may set aside what a {@link RunWriter} adds. */
  RunBuilder(MemoryBudget parent, RunTarget target, RunOptions options, boolean forWriter) {
    this.target = resources.add(target);
    this.options = options;
    try {
      budget = parent.share(parent.limit());
      resources.add(() -> budget.tryGuarantee(0));
      resources.add(() -> budget.release(rangeBytes));
      int writeBytes = setAside(forWriter ? options.leastBudget() : bytesNeeded(options));
      Arena arena = resources.add(PooledArena.open(budget));
      encoder = new BlockEncoder(arena, options.blockBytes, this);
      output =
          new AlignedOutput(
              arena.allocate(writeBytes, Long.BYTES), target::append, RunFormat.header());
      framer = new BlockFramer(output::append, RunFormat.HEADER_BYTES);
      index = resources.add(new IndexWriter(budget, framer, RunFormat.INDEX));
      filter =
          options.filter == null
              ? null
              : resources.add(new FilterWriter(budget, framer, options.filter, options.blockBytes));
      compressor =
          options.codec == null
              ? null
              : resources.add(new Compressor(budget, options.codec, options.blockBytes));
    } catch (RuntimeException | Error e) {
      Resources.closeAfter(e, resources);
      if (e instanceof BudgetExceededException tooLittle) {
        throw refused(tooLittle);
      }
      throw e;
    }
  }

  /** Returns the least budget of a builder. */
  static long bytesNeeded(RunOptions options) {
    long index =
        options.longestRow < 0
            ? IndexWriter.usualBytes()
            : IndexWriter.bytesNeeded(options.longestRow);
    return BlockFormat.bufferBytes(options.blockBytes)
        + MIN_WRITE_BYTES
        + index
        + (options.filter == null ? 0 : index + FilterWriter.bufferBytes(options.blockBytes))
        + (options.codec == null
            ? 0
            : Compressor.bytesNeeded(options.blockBytes, options.longestRow));
  }

  /**
   * Returns the size of the write buffer. If the caller has not named its longest row, the rows may
   * need less than is usual, so the file is tried even without a guarantee.
   */
  private int setAside(long least) {
    long spare = Long.highestOneBit(Math.max(0, budget.available() - least) / 16);
    int writeBytes = Math.clamp(spare, MIN_WRITE_BYTES, MAX_WRITE_BYTES);
    if (tryGuarantee(least + writeBytes - MIN_WRITE_BYTES)) {
      return writeBytes;
    }
    if (!tryGuarantee(least) && options.longestRow >= 0) {
      throw new BudgetExceededException(
          "it needs %d bytes, and %d are free".formatted(least, budget.available()));
    }
    return MIN_WRITE_BYTES;
  }

  private boolean tryGuarantee(long bytes) {
    boolean granted = budget.tryGuarantee(bytes);
    guaranteed = granted ? bytes : guaranteed;
    return granted;
  }

  void add(Batch batch) {
    caller.checkCancelled();
    try {
      unfiltered = batch.from;
      encoder.add(batch);
      if (filter != null) {
        filter.add(batch, unfiltered, batch.to);
      }
    } catch (IOException e) {
      throw failure(e);
    } catch (BudgetExceededException e) {
      throw refused(e);
    }
    rows += batch.size();
  }

  void add(DeletedRange range) {
    add(range, range.heapBytes());
  }

  private void add(DeletedRange range, long bytes) {
    try {
      // What is set aside is for the rows.
      tryGuarantee(guaranteed + bytes);
      budget.reserve(bytes);
    } catch (BudgetExceededException e) {
      throw refused(e);
    }
    rangeBytes += bytes;
    ranges.add(range);
  }

  /**
   * Adds the range tombstones of a source whose rows have all been read. Those that were cut at one
   * key share its array, which is charged once.
   */
  void addRangesOf(BatchSource source) {
    Set<byte[]> ends = Collections.newSetFromMap(new IdentityHashMap<>());
    for (DeletedRange range : Deletions.allOf(source.deletions())) {
      long shared =
          (ends.add(range.from()) ? 0L : range.from().length)
              + (ends.add(range.to()) ? 0 : range.to().length);
      add(range, range.heapBytes() - shared);
    }
  }

  /** The index names the next position, so nothing may be written between it and the block. */
  @Override
  public void begin(Batch batch, int row) throws IOException {
    if (filter != null) {
      filter.add(batch, unfiltered, row);
      unfiltered = row;
      filter.beginBlock(batch, row);
    }
    index.addNextBlock(batch.segment, batch.offset(row), IndexNode.separatorLengthOf(batch, row));
    blocks++;
  }

  @Override
  public void take(int count, MemorySegment head, int headBytes, MemorySegment tail)
      throws IOException {
    MemorySegment compressed =
        compressor == null ? null : compressor.compress(head.asSlice(0, headBytes), tail);
    if (compressed == null) {
      framer.write(BlockFormat.ROWS, count, head, headBytes, tail);
    } else {
      framer.write(
          RunFormat.COMPRESSED_ROWS,
          count,
          compressed,
          (int) compressed.byteSize(),
          MemorySegment.NULL);
    }
  }

  long rows() {
    return rows;
  }

  /** Returns the size so far, which is exact once the file is finished. */
  long sizeBytes() {
    return output.size() + encoder.pendingBytes();
  }

  void finish(Map<String, ByteBuffer> ownProperties) {
    caller.checkCancelled();
    try {
      encoder.flush();
      RunProperties properties = writeExtras(ownProperties);
      long root = index.finish();
      Footer footer =
          new Footer(
              rows,
              blocks,
              root,
              framer.position(),
              options.blockBytes,
              framer.largestBody(),
              compressor == null ? 0 : compressor.largestExpansion(),
              index.levels(),
              properties);
      MemorySegment bytes = footer.toBytes();
      output.append(bytes);
      output.flush();
      target.commit();
    } catch (IOException e) {
      throw failure(e);
    } catch (BudgetExceededException e) {
      throw refused(e);
    }
  }

  private RunProperties writeExtras(Map<String, ByteBuffer> ownProperties) throws IOException {
    ranges.sort(DeletedRange.ORDER);
    return new RunProperties(
        options.schema,
        options.codec == null ? null : options.codec.name(),
        filter == null ? null : filter.finish(),
        ranges.isEmpty() ? null : RangeBlocks.write(ranges, framer, options.blockBytes),
        ownProperties);
  }

  private UncheckedIOException failure(IOException cause) {
    return Failures.cannot("write the run file " + target, cause);
  }

  BudgetExceededException refused(BudgetExceededException cause) {
    return Failures.refused("the writer of the run file " + target, cause);
  }

  @Override
  public void close() {
    resources.close();
  }
}
