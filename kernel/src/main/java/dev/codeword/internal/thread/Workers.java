package dev.codeword.internal.thread;

import dev.codeword.internal.resource.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads that a job may use, the caller's included, and the job's wish to stop. */
public record Workers(int threads, Executor executor, BooleanSupplier cancelled) {
  /** Set for each batch that a query reads, and a scoped value would allocate each time. */
  private static final ThreadLocal<@Nullable Workers> CURRENT = new ThreadLocal<>();

  private static final Workers CALLER = new Workers(1, () -> false);

  /** Creates workers on the threads that all jobs share. */
  public Workers(int threads, BooleanSupplier cancelled) {
    this(threads, Helper.SHARED_THREADS, cancelled);
  }

  /** One of several like pieces of work. */
  @FunctionalInterface
  public interface Task {
    /** Does piece {@code index}; no two calls at once have the same {@code worker}. */
    void run(int worker, int index);
  }

  /** Returns these workers with no more than {@code most} threads, and no fewer than one. */
  public Workers atMost(long most) {
    return new Workers(Math.clamp(most, 1, threads), executor, cancelled);
  }

  /** Throws if the job was cancelled or this thread interrupted, whose flag stays set. */
  public void checkCancelled() {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("cancelled by the caller");
    }
  }

  /** Returns what {@code work} does, during which {@link #checkCurrentJob} checks this job. */
  public <T extends @Nullable Object> T cancellably(Supplier<T> work) {
    Workers outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  /**
   * Does {@link #checkCancelled} for whatever job this thread works for, in a loop that may spin.
   */
  public static void checkCurrentJob() {
    Objects.requireNonNullElse(CURRENT.get(), CALLER).checkCancelled();
  }

  /** Does pieces 0 to {@code count}. When it returns or throws, no thread is at one. */
  public void forEach(int count, Task task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    List<Helper> helpers = new ArrayList<>();
    try {
      for (int i = 1; i < Math.min(threads, count); i++) {
        int worker = i;
        helpers.add(Helper.start(executor, () -> work(worker, count, task, next, failure)));
      }
      work(0, count, task, next, failure);
    } finally {
      next.set(count);
      helpers.forEach(Helper::join);
    }
    rethrow(failure.get());
  }

  private void work(
      int worker,
      int count,
      Task task,
      AtomicInteger next,
      AtomicReference<@Nullable Throwable> failure) {
    try {
      for (int index; failure.get() == null && (index = next.getAndIncrement()) < count; ) {
        checkCancelled();
        task.run(worker, index);
      }
    } catch (Throwable e) {
      failure.compareAndSet(null, e);
    }
  }

  /** Waits on a monitor that the thread holds; an interrupt cancels the job. */
  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  public static void await(Object monitor) {
    try {
      monitor.wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw interrupted();
    }
  }

  /** Throws another thread's failure in this one, if there was any. */
  public static void rethrow(@Nullable Throwable failure) {
    if (failure != null) {
      throw Resources.rethrown(failure);
    }
  }

  private static CancellationException interrupted() {
    return new CancellationException("the thread was interrupted");
  }
}
