package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Bounded;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.memory.PooledArena;
import dev.codeword.internal.resource.Resources;
import org.jspecify.annotations.Nullable;

/**
 * The source behind a cursor. This refuses what the source cannot do, closes it when it fails, and
 * from then on says why it is gone.
 */
final class OwnedSource implements AutoCloseable {
  /** Null once it is closed. */
  private volatile @Nullable BatchSource source;

  /** The thread that last asked the source for anything. */
  private volatile @Nullable Thread user;

  /** The source, once it has been limited. */
  private @Nullable Bounded bounded;

  private String whyClosed = "the cursor is closed";
  private @Nullable Throwable failure;

  OwnedSource(BatchSource source) {
    this.source = source;
  }

  /** Returns the source, or throws why it is gone. */
  BatchSource open() {
    BatchSource open = source;
    if (open == null) {
      throw new IllegalStateException(whyClosed, failure);
    }
    return open;
  }

  /** Notes the thread first, so that a close on another either sees it or is seen. */
  private BatchSource use() {
    if (!Thread.currentThread().equals(user)) {
      user = Thread.currentThread();
    }
    return open();
  }

  @Nullable Batch next(boolean orPicks) {
    BatchSource used = use();
    try {
      return orPicks ? used.nextOrPicks() : used.next();
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
  }

  long skip(int sharedBytes) {
    BatchSource used = use();
    try {
      return used.skip(sharedBytes);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
  }

  int inputOf(int place) {
    int input = open().inputOf(place);
    if (input == BatchSource.NO_INPUT) {
      throw new UnsupportedOperationException(
          "only the cursor of Merge.of can tell which input a row came from");
    }
    return input;
  }

  void checkCanSeek(boolean reverse) {
    if (!(reverse ? open().canReverse() : open().canSeek())) {
      throw new UnsupportedOperationException(
          "this cursor cannot %s; those over runs, and merges of them, can"
              .formatted(reverse ? "read in reverse" : "seek"));
    }
  }

  /** Keeps all later seeks within bounds. */
  void limitTo(Span bounds) {
    checkCanSeek(false);
    if (bounded == null) {
      bounded = new Bounded(open(), bounds);
      source = bounded;
    }
    bounded.setBounds(bounds);
  }

  void seek(Span span) {
    BatchSource used = use();
    try {
      used.seek(span);
    } catch (RuntimeException | Error e) {
      fail(e);
      throw e;
    }
  }

  /** Gives the source to a new owner. */
  BatchSource detach() {
    BatchSource detached = open();
    source = null;
    whyClosed = "the cursor was handed over; read the cursor that took it";
    return detached;
  }

  private void fail(Throwable cause) {
    failure = cause;
    whyClosed = "the cursor failed earlier: " + cause;
    Resources.closeAfter(cause, this);
  }

  @Override
  public void close() {
    BatchSource closing = source;
    source = null;
    if (closing == null) {
      return;
    }
    Thread last = user;
    if (last == null || last.equals(Thread.currentThread())) {
      closing.close();
    } else {
      PooledArena.closeInUse(closing::close);
    }
  }
}
