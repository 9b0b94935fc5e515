package dev.codeword.sort;

import dev.codeword.cursor.RowSink;
import dev.codeword.internal.batch.ArrayRows;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.codec.ColumnCodec;
import dev.codeword.internal.load.RowStore;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.thread.Workers;
import dev.codeword.key.ColumnBatch;
import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One producer's way into a sort, from {@link Sorter#openSink}. Each sink is for one thread at a
 * time, and different sinks take rows at the same time. A sink sorts and spills on its own thread.
 *
 * <p>Rows are refused, and failures end the whole sort, as {@link Sorter} describes. Once the sort
 * has ended, on whichever thread, adding throws {@link IllegalStateException}.
 */
public final class SortSink implements RowSink, AutoCloseable {
  /** Its lock guards this sink too. */
  final RunGenerator generator;

  private final Sort sort;
  private final Job job;

  /** The thread that may add rows without the lock, up to a count and a length. */
  private @Nullable Thread user;

  private RowStore store;
  private int pauseAt;
  private int widest;

  /** The store's rows that have been reported as loaded. */
  private int reported;

  private volatile boolean closed;

  SortSink(Sort sort, Job job, RunGenerator generator) {
    this.sort = sort;
    this.job = job;
    this.generator = generator;
    store = generator.load().store();
  }

  @Override
  public void add(
      MemorySegment key,
      long keyOffset,
      int keyLength,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    Rows.checkedLength(
        key.byteSize(), keyOffset, keyLength, payload.byteSize(), payloadOffset, payloadLength);
    RowStore target = storeFor(keyLength, payloadLength);
    try {
      target.add(key, keyOffset, keyLength, payload, payloadOffset, payloadLength);
    } catch (RuntimeException e) {
      throw explained(e);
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
    Rows.checkedLength(
        key.length, keyOffset, keyLength, payload.length, payloadOffset, payloadLength);
    RowStore target = storeFor(keyLength, payloadLength);
    try {
      target.add(key, keyOffset, keyLength, payload, payloadOffset, payloadLength);
    } catch (RuntimeException e) {
      throw explained(e);
    }
  }

  /** A batch with a row that is too long for the budget is refused as a whole. */
  @Override
  public void add(ColumnBatch columns) {
    ArrayRows rows = ColumnCodec.encode(columns);
    int longest = rows.longest();
    if (longest > widest) {
      admit(Rows.checkedLength(longest, 0, longest, 0, 0, 0));
    }
    for (int row = 0; row < rows.size(); ) {
      add(
          rows.bytes(),
          rows.starts()[row],
          rows.keyLength(row),
          rows.bytes(),
          rows.keyEnds()[row],
          rows.payloadLength(row));
      row++;
      int to = row + Math.clamp(pauseAt - store.rows(), 0, rows.size() - row);
      try {
        row = longest <= widest ? store.addWhileRoom(rows, row, to, longest) : row;
      } catch (RuntimeException e) {
        throw explained(e);
      }
    }
  }

  /** If another thread has ended the sort and freed the page, that is what to throw. */
  private RuntimeException explained(RuntimeException e) {
    sort.requireOpen();
    return e;
  }

  @SuppressWarnings("ReferenceEquality") // Threads have no other equality.
  private RowStore storeFor(int keyLength, int payloadLength) {
    RowStore current = store;
    return user == Thread.currentThread()
            && current.rows() < pauseAt
            && keyLength + payloadLength <= widest
            && current.takes(keyLength, payloadLength)
        ? current
        : makeRoomFor(keyLength, payloadLength);
  }

  private RowStore makeRoomFor(int keyLength, int payloadLength) {
    if (keyLength + payloadLength > Reservation.USUAL_ROW_BYTES) {
      admit(keyLength + payloadLength);
    }
    return work(
        () -> {
          job.loading.add(takeUnreported());
          job.workers.checkCancelled();
          generator.makeRoomFor(keyLength, payloadLength, sort::spillClosedSink);
          store = generator.load().store();
          reported = store.rows();
          pauseAt = reported + Progress.ROWS_PER_REPORT;
          widest = generator.load().widest();
          return store;
        });
  }

  private void admit(int rowLength) {
    boolean admitted =
        work(
            () -> {
              boolean fits = generator.claim.tryAdmit(rowLength);
              while (!fits && sort.spillClosedSink()) {
                fits = generator.claim.tryAdmit(rowLength);
              }
              return fits;
            });
    if (!admitted) {
      throw generator.claim.refusal(rowLength, "the sort goes on without it");
    }
  }

  /** Does work under the lock. A failure ends the sort. */
  <T> T work(Supplier<T> work) {
    sort.requireOpen();
    if (closed) {
      throw new IllegalStateException("the sink is closed");
    }
    try {
      synchronized (generator) {
        sort.requireOpen();
        user = Thread.currentThread();
        return work.get();
      }
    } catch (RuntimeException | Error e) {
      sort.fail(e);
      throw e;
    }
  }

  /** Stops the adding of rows without the lock, and returns how many have not been reported. */
  int takeUnreported() {
    int rows = pauseAt == 0 ? 0 : store.rows() - reported;
    pauseAt = 0;
    return rows;
  }

  /**
   * Moves this sink's rows to spill storage and gives their memory back to the budget. Like adding,
   * it is for one thread at a time.
   *
   * @return the bytes by which the budget's use fell
   */
  public long spill() {
    return work(
        () -> {
          job.loading.add(takeUnreported());
          generator.spillAll(job.workers);
          generator.claim.shrink();
          return job.reservation.trim();
        });
  }

  /** Ends this sink's input. Its rows stay in the sort. Closing again does nothing. */
  @Override
  public void close() {
    if (closed || !sort.isOpen()) {
      return;
    }
    var _ =
        work(
            () -> {
              job.loading.add(takeUnreported());
              generator.endBackground();
              generator.claim.setLoading(false);
              // In a sort that spills anyway, this thread is the one to do it.
              if (!job.tapes.isUnused() || generator.load().rows() == 0) {
                spillForGood(job.workers.atMost(1));
              } else {
                sort.keepClosedSink(this);
              }
              closed = true;
              return this;
            });
  }

  /** Spills the rows of a sink that takes no more, and leaves its memory to the others. */
  void spillForGood(Workers workers) {
    generator.spillAll(workers);
    generator.claim.keepOnly(0);
  }

  boolean isClosed() {
    return closed;
  }

  /** Hears that the sort has handed its rows on. */
  void finish() {
    closed = true;
  }

  /** Frees the sink's memory. A thread that may still be adding rows then fails. */
  void free() {
    synchronized (generator) {
      pauseAt = 0;
      if (closed || user == null || user.equals(Thread.currentThread())) {
        generator.close();
      } else {
        PooledArena.closeInUse(generator::close);
      }
    }
  }
}
