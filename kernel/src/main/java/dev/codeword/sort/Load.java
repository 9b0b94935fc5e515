package dev.codeword.sort;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.load.RowStore;
import dev.codeword.internal.load.Stretch;
import dev.codeword.internal.load.Workspace;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.os.HugePages;
import dev.codeword.internal.thread.Workers;
import dev.codeword.monitor.Statistics.Counter;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/**
 * As many unsorted rows as memory holds.
 *
 * <p>A load accepts a row only when it has been granted all that sorting will need: the row's
 * place, and what its {@link Ordering} asks for. So sorting never runs out of memory.
 */
final class Load implements AutoCloseable {
  /** Where a load's memory comes from. */
  interface Grant {
    /** Returns about the most that the load can have. */
    long room();

    /** Asked before the load grows, with all that it would then need. */
    boolean tryHold(long loadBytes);
  }

  static final int MAX_ROWS = Integer.MAX_VALUE - 2 * Progress.ROWS_PER_REPORT;

  private static final int MIN_PAGE_BYTES = 8 * 1024;

  /** Holds a few thousand short rows, which are then sorted where they lie. */
  private static final int FIRST_PAGE_BYTES = 64 * 1024;

  /** A page of this size and its copy stay in L2 while its rows are moved. */
  private static final int CACHED_PAGE_BYTES = 256 * 1024;

  /** A page is at most this part of a small load, since the workspace has room for a few more. */
  private static final int MIN_PAGES = 48;

  /** Pages grow in a large load to keep their number near this; each is visited for each slice. */
  private static final int PAGES = 64;

  /** Beyond this size they grow more slowly, since each thread that sorts needs room for one. */
  private static final int LARGE_PAGE_BYTES = 4 << 20;

  private static final int LARGE_PAGES = 256;

  /**
   * An allocation is at most this part of the room, and of a large load, so little stays unused.
   */
  private static final int ALLOCATIONS = 8;

  /** Allocations grow by this factor to the size from which the system can give huge pages. */
  private static final int GROWTH = 4;

  /**
   * So much comes in pieces that a pool can supply, which spares a modest sort all system calls.
   */
  private static final int POOLED_BYTES = 3 << 20;

  private final Job job;
  private final Grant grant;
  private final RowStore store = new RowStore();
  private @Nullable Arena arena;
  private int widest = Reservation.USUAL_ROW_BYTES;

  Load(Job job, Grant grant) {
    this.job = job;
    this.grant = grant;
  }

  RowStore store() {
    return store;
  }

  /** Returns the length up to which rows need no further grant. */
  int widest() {
    return widest;
  }

  /** Grows so that the store takes a row, and returns false if that is not granted. */
  boolean makeRoomFor(int keyLength, int payloadLength) {
    int rowLength = keyLength + payloadLength;
    if (rowLength > widest) {
      if (!grant.tryHold(bytesNeeded(0, 0, 0, rowLength))) {
        return false;
      }
      widest = rowLength;
    }
    if (rows() >= MAX_ROWS
        || !(store.hasRoomFor(rowLength) || store.reusePage(rowLength) || addPages(rowLength))) {
      return false;
    }
    store.adaptTo(keyLength, payloadLength);
    return true;
  }

  /** Takes the most memory that is granted, up to a part of what the load holds already. */
  private boolean addPages(int rowLength) {
    long held = store.heldBytes();
    long room = grant.room();
    long grown = Math.max(Math.min(held / PAGES, LARGE_PAGE_BYTES), held / LARGE_PAGES);
    int pageBytes = powerOfTwo(Math.max(Math.min(room / MIN_PAGES, CACHED_PAGE_BYTES), grown));
    int least = RowStore.pageBytesFor(rowLength);
    if (least > pageBytes) {
      return tryAdd(least, least, false);
    }
    long usual = held < POOLED_BYTES ? HugePages.BYTES / 2 : HugePages.BYTES;
    long growing = Math.max(Math.clamp(GROWTH * held, FIRST_PAGE_BYTES, usual), held / ALLOCATIONS);
    int bytes = powerOfTwo(Math.max(2L * least, Math.min(growing, room / ALLOCATIONS)));
    for (; bytes >= Math.max(least, MIN_PAGE_BYTES); bytes /= 2) {
      if (tryAdd(bytes, Math.min(bytes, pageBytes), true)) {
        return true;
      }
    }
    int smallest = Math.max(least, MIN_PAGE_BYTES);
    return tryAdd(smallest, smallest, false);
  }

  private static int powerOfTwo(long bytes) {
    return Math.clamp(Long.highestOneBit(bytes), MIN_PAGE_BYTES, RowStore.MAX_PAGE_BYTES);
  }

  private boolean tryAdd(int bytes, int pageBytes, boolean shared) {
    if (!grant.tryHold(bytesNeeded(bytes, bytes / pageBytes, shared ? pageBytes : 0, widest))) {
      return false;
    }
    if (arena == null) {
      arena = PooledArena.open(job.budget());
    }
    store.addPages(arena.allocate(bytes, Long.BYTES), pageBytes, shared);
    return true;
  }

  /** Returns all that the load has been granted, for its rows and for sorting them. */
  long bytesNeeded() {
    return bytesNeeded(0, 0, 0, widest);
  }

  private long bytesNeeded(long moreBytes, int morePages, int sharedPageBytes, int widestRow) {
    long held = store.heldBytes() + moreBytes;
    int shared = Math.max(store.largestSharedPage(), sharedPageBytes);
    return held + job.ordering.leastBytes(held, store.pageCount() + morePages, shared, widestRow);
  }

  /** Returns the most that sorting on so many threads can make use of, the rows included. */
  long usefulBytes(int threads) {
    return bytesNeeded()
        + Workspace.usefulBytes(threads, store.largestSharedPage(), store.heldBytes());
  }

  /** Returns whether {@link #close} would give anything back. */
  boolean holdsMemory() {
    return arena != null;
  }

  int rows() {
    return store.rows();
  }

  /**
   * Returns the rows, of which there is at least one, in stable order. Close the result before the
   * load changes.
   *
   * @param bytes what has been secured for the load, at least {@link #bytesNeeded}
   */
  BatchSource sort(long bytes, Workers workers) {
    job.count(Counter.ROWS, rows());
    var workspace =
        new Workspace(
            job.budget(), bytes - store.heldBytes(), store.largestSharedPage(), widest, workers);
    return job.ordering.sort(store.stretches(), workspace);
  }

  /**
   * Forgets the rows. The memory stays for the next load, unless this one used it poorly, as
   * happens when rows change their size.
   */
  void clear() {
    if (2 * Stretch.bytesIn(store.stretches()) < store.heldBytes()) {
      close();
    }
    store.clear();
  }

  /** Forgets the rows and frees all memory. The load can be used again. */
  @Override
  public void close() {
    store.clear();
    widest = Reservation.USUAL_ROW_BYTES;
    if (arena != null) {
      store.dropPages();
      Arena closing = arena;
      arena = null;
      closing.close();
    }
  }
}
