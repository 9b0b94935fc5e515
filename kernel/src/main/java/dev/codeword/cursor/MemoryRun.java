package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.batch.SpanSource;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.internal.version.RangeSet;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorted rows kept in memory with their codes, to be scanned many times without copying.
 *
 * <p>A run is immutable, and any number of threads may scan it, each with its own cursor. Beside a
 * row itself it takes 4 bytes, one where rows are alike in length, and 16 where keys have over 255
 * bytes. Once it is closed, its cursors throw.
 */
public final class MemoryRun implements AutoCloseable {
  /** Chunks double up to this size, which bounds the unused end of the last one. */
  private static final long MAX_CHUNK_BYTES = 8 << 20;

  /** A batch of one row costs as much as describing so many. */
  private static final int LONG_GROUP_ROWS = 32;

  private final Resources heap = new Resources();
  private final Arena arena;
  private final List<RunPage> pages = new ArrayList<>();
  private MemorySegment unused = MemorySegment.NULL;
  private long allocated;
  private long rowCount;
  private List<Deletions> deletions = List.of();

  private MemoryRun(MemoryBudget budget) {
    arena = budget.openArena();
  }

  /**
   * Copies all rows of a cursor, which it takes over and closes. The range tombstones of the runs
   * that it reads come along.
   *
   * @throws dev.codeword.memory.BudgetExceededException if they do not fit the budget
   */
  public static MemoryRun copyOf(MemoryBudget budget, Cursor rows) {
    MemoryRun run = new MemoryRun(budget);
    try (BatchSource source = rows.detach();
        BatchBuilder page = new BatchBuilder(budget, RunPage.ROWS, RunPage.BYTES)) {
      for (Batch batch; (batch = source.next()) != null; ) {
        while (!page.addWhileRoom(batch)) {
          run.keep(page.batch(), budget);
          page.clear();
        }
      }
      if (page.size() > 0) {
        run.keep(page.batch(), budget);
      }
      run.keepRanges(source, budget);
    } catch (RuntimeException | Error e) {
      Resources.closeAfter(e, run);
      throw e;
    }
    return run;
  }

  private void keep(Batch batch, MemoryBudget budget) {
    pages.add(new RunPage(batch, length -> claim(length, budget)));
    rowCount += batch.size();
  }

  private MemorySegment claim(long length, MemoryBudget budget) {
    if (length > unused.byteSize()) {
      long chunk = Math.min(Math.min(allocated, MAX_CHUNK_BYTES), budget.available());
      unused = arena.allocate(Math.max(length, chunk), Long.BYTES);
      allocated += unused.byteSize();
    }
    MemorySegment claimed = unused.asSlice(0, length);
    unused = unused.asSlice(length);
    return claimed;
  }

  private void keepRanges(BatchSource source, MemoryBudget budget) {
    List<DeletedRange> ranges = Deletions.allOf(source.deletions());
    if (!ranges.isEmpty()) {
      heap.reserve(budget, DeletedRange.heapBytes(ranges));
      deletions = List.of(new RangeSet(ranges));
    }
  }

  /** Returns the number of rows. */
  public long rowCount() {
    return rowCount;
  }

  /** Returns a new cursor over all rows, which can seek and reverse. */
  public Cursor scan() {
    if (!arena.scope().isAlive()) {
      throw new IllegalStateException("the run is closed");
    }
    return new Cursor(new Scan());
  }

  /** Frees the rows. Closing again does nothing. */
  @Override
  public synchronized void close() {
    arena.close();
    heap.close();
  }

  private final class Scan implements SpanSource {
    private final Batch batch = new Batch((int) Math.min(rowCount, BatchBuilder.ROWS));
    private final byte[] shared = new byte[(int) Math.min(rowCount, RunPage.ROWS)];
    private int page;

    /** Where reading goes on in the page: the next row, or in reverse the one behind it. */
    private int row;

    private @Nullable Span sought;
    private boolean reverse;
    private int nextShared;

    /** Whether the last skip was long, so that the next row is likely all that is read of many. */
    private boolean skipping;

    @Override
    public @Nullable Batch next() {
      while (reverse ? loadPrevious() : loadNext(false)) {
        if (sought == null || sought.skip(batch)) {
          sought = null;
          return batch;
        }
      }
      return null;
    }

    @Override
    public @Nullable Batch nextOrPacked() {
      if (reverse || sought != null) {
        return next();
      }
      return loadNext(true) ? batch : null;
    }

    @Override
    public long skip(int sharedBytes) {
      long skipped = 0;
      for (boolean more = !reverse; more && page < pages.size(); ) {
        int rows = pages.get(page).skip(row, sharedBytes) - row;
        skipped += rows;
        more = advance(rows);
      }
      skipping = skipped >= LONG_GROUP_ROWS;
      return skipped;
    }

    private boolean loadNext(boolean orPacked) {
      if (page == pages.size()) {
        return false;
      }
      RunPage current = pages.get(page);
      int rows = skipping ? 1 : Math.min(current.batchRows(orPacked), current.size - row);
      current.load(row, rows, batch, shared, orPacked);
      skipping = false;
      var _ = advance(rows);
      return true;
    }

    /** Moves past some rows of the page, and returns whether they were its last. */
    private boolean advance(int rows) {
      row += rows;
      boolean turns = row == pages.get(page).size;
      if (turns) {
        page++;
        row = 0;
      }
      return turns;
    }

    private boolean loadPrevious() {
      if (row == 0) {
        if (page == 0) {
          return false;
        }
        row = pages.get(--page).size;
      }
      int rows = Math.min(BatchBuilder.ROWS, row);
      row -= rows;
      pages.get(page).load(row, rows, batch, shared, false);
      nextShared = batch.flip(nextShared);
      return true;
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
      sought = span;
      skipping = false;
      reverse = span.reverse();
      byte[] key = reverse ? span.to() : span.from();
      page = key == null ? pages.size() : firstPageReaching(key);
      row = reverse && page < pages.size() ? pages.get(page).size : 0;
    }

    /** Returns the first page whose last key is not below the key. */
    private int firstPageReaching(byte[] key) {
      int low = 0;
      int high = pages.size();
      while (low < high) {
        int middle = (low + high) >>> 1;
        pages.get(middle).load(pages.get(middle).size - 1, 1, batch, shared, false);
        if (Rows.firstAtLeast(batch, key) == batch.to) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }

    @Override
    public List<Deletions> deletions() {
      return deletions;
    }

    @Override
    public void close() {}
  }
}
