package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.batch.SpanSource;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.internal.version.RangeSet;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorted rows kept in memory with their codes, to be scanned many times without copying.
 *
 * <p>A run is immutable, and any number of threads may scan it, each with its own cursor. It takes
 * 16 bytes for each row beside the row itself, or one where rows have short keys and are all alike
 * in length. Once it is closed, its cursors throw.
 */
public final class MemoryRun implements AutoCloseable {
  /** Chunks double up to this size, which bounds the unused end of the last one. */
  private static final long MAX_CHUNK_BYTES = 8 << 20;

  /** Rows in a page; many rows for each page object keep the heap small. */
  private static final int PAGE_ROWS = 4 * BatchBuilder.ROWS;

  private static final int PAGE_BYTES = 4 * BatchBuilder.BYTES;

  private static final int VARYING = -1;

  /** The most shared bytes that one byte can count. */
  private static final int MAX_ALIKE_KEY_BYTES = 255;

  /**
   * The bytes of some rows, and what describes them: the ints of a batch if their lengths are
   * {@link #VARYING}, and else only a byte with each one's shared count.
   */
  private record Page(
      MemorySegment bytes, MemorySegment rows, int size, int keyLength, int payloadLength) {}

  private final Resources heap = new Resources();
  private final Arena arena;
  private final List<Page> pages = new ArrayList<>();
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
        BatchBuilder page = new BatchBuilder(budget, PAGE_ROWS, PAGE_BYTES)) {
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
    long bytes = (long) batch.offset(batch.to - 1) + batch.rowLength(batch.to - 1) + Bytes.SLACK;
    boolean alike = areAlike(batch);
    long head = (long) batch.size() * (alike ? 1 : Batch.BYTES_PER_ROW);
    long length = head + bytes;
    if (length > unused.byteSize()) {
      long chunk = Math.min(Math.min(allocated, MAX_CHUNK_BYTES), budget.available());
      unused = arena.allocate(Math.max(length, chunk), Long.BYTES);
      allocated += unused.byteSize();
    }
    Page page =
        new Page(
            unused.asSlice(head, bytes),
            unused.asSlice(0, head),
            batch.size(),
            alike ? batch.keyLength(0) : VARYING,
            alike ? batch.payloadLength(0) : VARYING);
    unused = unused.asSlice(length);
    MemorySegment.copy(batch.segment, 0, page.bytes, 0, bytes);
    if (alike) {
      for (int row = 0; row < batch.to; row++) {
        Bytes.setByte(page.rows, row, batch.sharedBytes(row));
      }
    } else {
      batch.saveRows(page.rows);
    }
    pages.add(page);
    rowCount += batch.size();
  }

  private void keepRanges(BatchSource source, MemoryBudget budget) {
    List<DeletedRange> ranges = Deletions.allOf(source.deletions());
    if (!ranges.isEmpty()) {
      heap.reserve(budget, DeletedRange.heapBytes(ranges));
      deletions = List.of(new RangeSet(ranges));
    }
  }

  private static boolean areAlike(Batch batch) {
    int differences = 0;
    for (int row = 1; row < batch.to; row++) {
      differences |= batch.keyLength(row) ^ batch.keyLength(0);
      differences |= batch.payloadLength(row) ^ batch.payloadLength(0);
    }
    return differences == 0 && batch.keyLength(0) <= MAX_ALIKE_KEY_BYTES;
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
    private final byte[] shared = new byte[(int) Math.min(rowCount, PAGE_ROWS)];
    private int page;

    /** Where reading goes on in the page: the next row, or in reverse the one behind it. */
    private int row;

    private @Nullable Span sought;
    private boolean reverse;
    private int nextShared;

    @Override
    public @Nullable Batch next() {
      while (reverse ? loadPrevious() : loadNext()) {
        if (sought == null || sought.skip(batch)) {
          sought = null;
          return batch;
        }
      }
      return null;
    }

    private boolean loadNext() {
      if (page == pages.size()) {
        return false;
      }
      Page current = pages.get(page);
      row += load(current, row, Math.min(batch.capacity(), current.size() - row));
      if (row == current.size()) {
        page++;
        row = 0;
      }
      return true;
    }

    private boolean loadPrevious() {
      if (row == 0) {
        if (page == 0) {
          return false;
        }
        row = pages.get(--page).size();
      }
      int rows = Math.min(batch.capacity(), row);
      row -= rows;
      load(pages.get(page), row, rows);
      nextShared = batch.flip(nextShared);
      return true;
    }

    private int load(Page from, int first, int rows) {
      if (from.keyLength == VARYING) {
        batch.loadRows(from.rows, first, rows);
      } else {
        // A page's first batch fetches all its counts, so that memory is read in order.
        int counts = first == 0 ? from.size : rows;
        MemorySegment.copy(from.rows, ValueLayout.JAVA_BYTE, first, shared, 0, counts);
        int offset = first * (from.keyLength + from.payloadLength);
        batch.setAlike(offset, from.keyLength, from.payloadLength, shared, rows);
      }
      batch.over(from.bytes, rows);
      return rows;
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
      reverse = span.reverse();
      byte[] key = reverse ? span.to() : span.from();
      page = key == null ? pages.size() : firstPageReaching(key);
      row = reverse && page < pages.size() ? pages.get(page).size() : 0;
    }

    /** Returns the first page whose last key is not below the key. */
    private int firstPageReaching(byte[] key) {
      int low = 0;
      int high = pages.size();
      while (low < high) {
        int middle = (low + high) >>> 1;
        load(pages.get(middle), pages.get(middle).size() - 1, 1);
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
